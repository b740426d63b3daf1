# A script that hands programs out, written against release 1.2 and run in an empty folder. It must always print shipping.out.
echo 'readi 0 retrieve 0 again: sub 1 dup jnz again push 42 printi' > count.wsa
echo 1000 > small.txt
esoc count.wsa --emit=exe --vm="$(command -v esovm)" -o copied && ./copied < small.txt; echo " $?"
esoc count.wsa --emit=native --train=small.txt --train small.txt -o trained && ./trained < small.txt; echo " $?"
esoc count.wsa && esoc count.ebc --emit=c --train=small.txt -o count.c && test -s count.c; echo "$?"
esoc count.wsa --emit=exe --vm=small.txt -o refused 2> /dev/null; echo "$?"
esoc --help | grep -qw html; echo "$?"
