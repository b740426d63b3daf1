The square root of 2, by Newton's method.
var: &x, flt
var: &steps, int
set: &x, 2
set: &steps, 6
flg: improve
cdiv: 2, &x
add: &x, -
div: &x, 2
sub: &steps, 1
jne: &steps, improve
prt: &x
