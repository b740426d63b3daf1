# A script that hands programs out, written against release 2.0 and run in an empty folder. It must always print shipping.out.
for form in exe native; do
    esoc --lang=fish -c '*n;' --emit=$form --about='Multiplies two numbers.' -v 2 3 -o $form
    echo "$(./$form) $(./$form 6 7)"
    ./$form --help | grep -c 'Multiplies two numbers.'
    ./$form --help-vm | grep -q -e --time-limit; echo "$?"
done
