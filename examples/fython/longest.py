# As Python, this defines longest(). As Fython, it doubles a number.
def longest(lines: list[str]) -> str:
    for number, line in enumerate(lines):
        if number and not line.strip():
            print(f"line {number} has no text")
        lines[number] = line.rstrip(" \t")
    if not lines or not any(lines):
        raise ValueError("there is no text in these lines")
    return max(lines, key=lambda s: (len(s), s.count(" "), s), default="")
