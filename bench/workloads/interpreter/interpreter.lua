local program, partner, open, tape = {io.read("l"):byte(1, -1)}, {}, {}, {}
for i = 1, 1000 do tape[i] = 0 end
for i, c in ipairs(program) do
  if c == 91 then open[#open + 1] = i end
  if c == 93 then
    partner[i] = table.remove(open)
    partner[partner[i]] = i
  end
end
local pc, at, length = 1, 1, #program
while pc <= length do
  local c = program[pc]
  if c == 43 then tape[at] = tape[at] + 1
  elseif c == 45 then tape[at] = tape[at] - 1
  elseif c == 62 then at = at + 1
  elseif c == 60 then at = at - 1
  elseif c == 93 then if tape[at] ~= 0 then pc = partner[pc] end
  elseif c == 91 then if tape[at] == 0 then pc = partner[pc] end
  elseif c == 46 then io.write(string.char(tape[at]))
  end
  pc = pc + 1
end
