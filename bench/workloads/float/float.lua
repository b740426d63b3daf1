local sum = 0.0
for k = 50000000.0, 1.0, -1.0 do sum = sum + 1 / (k * k) end
print(string.format("%.17g", sum))
