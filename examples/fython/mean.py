# As Python, this defines mean(). As Fython, it prints "Hi".
from math import isinf, isnan


def mean(values: list[float]) -> float:
    """Return the mean of the values."""
    total = values[0] if values else 0.0
    count = len(values) if values else 1
    if values:
        rest = values[1:]
        total += sum(item for item in rest if not isnan(item))
        del rest
    overflowed = isinf(total)
    return 0.0 if overflowed else total/count
