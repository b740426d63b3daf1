# A script written against release 2.0, run in an empty folder. It must always print script.out.
echo 'show: printi ret' > show.wsa
printf 'define SIX 6\nvariable total\nreadi total retrieve total mul SIX call show end\nimport show\n' > times.wsa
echo 7 > a.in
echo 42 > a.out
esoc times.wsa --input=a.in --about='Six times.' -o times.ebc && esovm times.ebc; echo " $?"
esovm --info times.ebc | grep -c 'Six times.'
esoc times.wsa --strip --emit=whitespace -o times.ws && esoc --run times.ws < a.in; echo " $?"
esoc --run --cases=. times.wsa times.ws > /dev/null; echo "$?"
esoc --run --cases=. --exact --repeat=2 times.wsa --report=cases.json > /dev/null; echo "$?"
for member in status rows case program verdict fastest slowest difference line expected got programs source_bytes cases passed; do
    grep -q "\"$member\":" cases.json || echo "no $member"
done
esoc --run --lang=fish -c '7n' --max-output=3 --report=run.json 2> /dev/null; echo " $?"
grep -o '"output_limit"' run.json
esoc --run --lang=fish -c '>' --max-work=1000 --report=run.json 2> /dev/null; echo "$?"
grep -o '"work_limit"' run.json
esoc --run --lang=fish -c 'z' --report=run.json 2> /dev/null; echo "$?"
for member in status work output_bytes seconds peak_memory error message file line column; do
    grep -q "\"$member\":" run.json || echo "no $member"
done
printf '#!/usr/bin/env -S esoc --run --exact-fractions\n13,n;\n' > third.fish
esoc third.fish && esovm third.ebc; echo " $?"
esoc --run --lang=fython-asm -c $'push "Hi"\nprint 2'; echo " $?"
esoc --run --lang=wordy-pseudo -c 'OUTCHAR "Hi"'; echo " $?"
esoc times.wsa -o show.wsa 2> /dev/null; echo "$?"
