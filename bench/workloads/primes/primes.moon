var: &count, int
var: &n, int
var: &d, int
set: &n, 1000000
flg: number
set: &d, 2
flg: divisor
Moon has no comparison, but n is prime if n / (d * d) is 0.
cmul: &d, &d
cdiv: &n, -
jmp: -, prime
cmod: &n, &d
jmp: -, next
add: &d, 1
gto: divisor
flg: prime
add: &count, 1
flg: next
sub: &n, 1
csub: &n, 1
jne: -, number
prt: &count
