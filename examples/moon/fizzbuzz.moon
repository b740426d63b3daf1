var: &n, int
flg: next
add: &n, 1
cmod: &n, 15
jmp: -, both
cmod: &n, 3
jmp: -, fizz
cmod: &n, 5
jmp: -, buzz
prt: &n
gto: done
flg: both
prt: FizzBuzz
gto: done
flg: fizz
prt: Fizz
gto: done
flg: buzz
prt: Buzz
flg: done
csub: &n, 20
jne: -, next
