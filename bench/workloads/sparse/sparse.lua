local sum, cells = 0, {}
for n = 20000000, 1, -1 do
  local address = n % 50000 * 7919 % 33554393
  local count = (cells[address] or 0) + 1
  cells[address] = count
  sum = sum + count
end
print(sum)
