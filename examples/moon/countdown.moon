Moon cannot read a value, but it can wait for a line.
var: &n, int
set: &n, 3
prt: Press Enter to count down.
flg: wait
pas:
prt: &n
sub: &n, 1
jne: &n, wait
