"""The first three streams of the classic generator."""
MODULUS = 2**31 - 1
seeds = {1: 2116429302, 2: 683743814, 3: 964393174}


def draw(stream: int) -> float:
    seeds[stream] = seeds[stream] * 630360016 % MODULUS
    return seeds[stream] / MODULUS
