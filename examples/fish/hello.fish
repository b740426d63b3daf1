a"!dlrow ,olleH"v
           o;!?l<
