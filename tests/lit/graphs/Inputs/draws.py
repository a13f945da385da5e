"""The draws that variates.sim must give, from Python's Mersenne twister and the published methods."""
import math
import random
from typing import Callable

Draw = Callable[[], float]


def twister(seed: int) -> Draw:
    words = [seed * 69069**i % 2**32 for i in range(624)]
    generator = random.Random()
    generator.setstate((3, (*words, 624), None))
    return lambda: generator.getrandbits(32) / 2**32


u = twister(4357)


def normal() -> float:
    while True:
        x, y = 2 * u() - 1, 2 * u() - 1
        if (square := x * x + y * y) <= 1:
            return x * math.sqrt(-2 * math.log(square) / square)


def gamma(shape: float) -> float:
    while shape < 1:
        bound = 1 + shape / math.e
        point = bound * u()
        y = float(point ** (1 / shape)) if point <= 1 else -math.log((bound - point) / shape)
        if u() <= (math.exp(-y) if point <= 1 else y ** (shape - 1)):
            return y
    while True:
        root = math.sqrt(2 * shape - 1)
        first, second = u(), u()
        v = math.log(first / (1 - first)) / root
        if shape - math.log(4) + (shape + root) * v - shape * math.exp(v) >= math.log(first * first * second):
            return shape * math.exp(v)


def poisson(mean: float) -> int:
    count, product = 0, u()
    while product >= math.exp(-mean):
        count, product = count + 1, product * u()
    return count


def triangle() -> float:
    side, one, other = u(), u(), u()
    return 1 + max(one, other) if side < 1 / 4 else 2 + 3 * min(one, other)


def beta() -> float:
    one = gamma(2)
    return one / (one + gamma(0.5))


private = twister(99)
congruential = (683743814 * pow(630360016, n, 2**31 - 1) % (2**31 - 1) / (2**31 - 1) for n in range(1, 1000))
METHODS: list[Draw] = [
    lambda: 7, lambda: -2 * math.log(u()), lambda: 1 + 2 * u(), lambda: 3 * gamma(2.5), lambda: 3 * gamma(0.4),
    lambda: 10 + 2 * normal(), lambda: math.exp(1 + 0.5 * normal()), triangle, lambda: 3 * math.sqrt(-math.log(u())),
    beta, lambda: u() < 0.3, lambda: sum(u() < 0.3 for _ in range(5)), lambda: poisson(4),
    lambda: int(math.log(u()) / math.log(0.75)), lambda: poisson(gamma(3) * 1.5), lambda: math.floor(-2 + 6 * u()),
    lambda: 5 if u() <= 0.25 else 8, private, lambda: next(congruential),
]

for method in METHODS:
    print(f"{sum((place + 1) * method() for place in range(100)):14.4f}")
