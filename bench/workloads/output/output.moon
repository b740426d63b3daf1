var: &n, int
set: &n, 20000000
flg: again
prt: &n
sub: &n, 1
jne: &n, again
