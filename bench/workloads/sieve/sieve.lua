local size, count, marks = 1900000, 0, {}
for i = 1, size do marks[i] = 0 end
for round = 20, 1, -1 do
  for i = 2, size - 1 do
    if marks[i] ~= round then
      count = count + 1
      for j = i * i, size - 1, i do marks[j] = round end
    end
  end
end
print(count)
