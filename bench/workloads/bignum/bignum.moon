var: &product, int
var: &n, int
set: &product, 1
set: &n, 60000
flg: again
mul: &product, &n
sub: &n, 1
jne: &n, again
mod: &product, 1000003
prt: &product
