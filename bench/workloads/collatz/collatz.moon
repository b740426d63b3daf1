var: &total, int
var: &n, int
var: &x, int
set: &n, 500000
flg: outer
set: &x, &n
flg: inner
csub: &x, 1
jmp: -, done
add: &total, 1
cmod: &x, 2
jmp: -, even
mul: &x, 3
add: &x, 1
gto: inner
flg: even
div: &x, 2
gto: inner
flg: done
sub: &n, 1
jne: &n, outer
prt: &total
