local total = 0
for n = 500000, 1, -1 do
  local x = n
  while x ~= 1 do
    total = total + 1
    if x % 2 == 0 then x = x // 2 else x = 3 * x + 1 end
  end
end
print(total)
