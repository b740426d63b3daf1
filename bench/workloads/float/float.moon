var: &sum, flt
var: &k, flt
set: &k, 50000000
flg: next
cmul: &k, &k
cdiv: 1, -
add: &sum, -
sub: &k, 1
jne: &k, next
prt: &sum
