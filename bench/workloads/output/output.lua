for n = 20000000, 1, -1 do io.write(n, "\n") end
