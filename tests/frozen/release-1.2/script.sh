# A script written against release 1.2, run in an empty folder. It must always print script.out.
mkdir lib
printf 'show: printi\nret\n' > lib/show.wsa
printf 'push 42; call show; end\ninclude "show.wsa"\n' > main.wsa
esoc main.wsa --semicolons -I lib -o main.ebc && esovm main.ebc; echo " $?"
esoc --run --golf --lang=fish -c '12,n;'; echo " $?"
esoc main.wsa --semicolons --include-dir=lib --emit=whitespace-stl > main.stl && esoc --run main.stl; echo " $?"
esoc main.wsa --semicolons 2> /dev/null; echo "$?"
esoc --run --lang=fish -c '>' --time-limit=0.1 2> /dev/null; echo "$?"
esovm missing.ebc 2> /dev/null; echo "$?"
