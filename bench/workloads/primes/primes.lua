local count = 0
for n = 1000000, 2, -1 do
  local d = 2
  while d * d <= n and n % d ~= 0 do d = d + 1 end
  if d * d > n then count = count + 1 end
end
print(count)
