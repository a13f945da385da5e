"""The compared models as SimPy processes. Usage: with_simpy.py MODEL, with the size on standard input."""
import bisect
import math
import sys
from typing import Any, Iterator

import simpy

STATIONS, SERVERS, LINKS, TIMEOUT, TRADERS = 8, 3, 1000, 4, 2000
Process = Iterator[Any]
Order = tuple[float, int]


class Stream:
    """Elapse's classic generator, so that every version of a model gives the same answer."""

    def __init__(self, seed: int) -> None:
        self.seed = seed

    def random(self) -> float:
        self.seed = self.seed * 630360016 % 2147483647
        return self.seed / 2147483647

    def uniform(self, low: float, high: float) -> float:
        return low + (high - low) * self.random()

    def exponential(self, mean: float) -> float:
        return -mean * math.log(self.random())


times, choices, sizes = Stream(2116429302), Stream(683743814), Stream(964393174)


def network(env: Any, jobs: int) -> float:
    stations = [simpy.Resource(env, SERVERS) for _ in range(STATIONS)]
    stays = 0.0

    def job() -> Process:
        nonlocal stays
        came, here = env.now, int(STATIONS * choices.random())
        while True:
            service = sizes.exponential(1)
            with stations[here].request() as turn:
                yield turn
                yield env.timeout(service)
            if choices.random() < 0.2:
                break
            here = (here + 1 + int(3 * choices.random())) % STATIONS
        stays += env.now - came

    def source() -> Process:
        for _ in range(jobs):
            yield env.timeout(times.exponential(0.25))
            env.process(job())

    env.process(source())
    env.run()
    return stays / jobs


def timeouts(env: Any, messages: int) -> float:
    late = 0

    def expire(_: Any) -> None:
        nonlocal late
        late += 1

    def link() -> Process:
        while True:
            timer = env.timeout(TIMEOUT)
            timer.callbacks.append(expire)
            yield env.timeout(times.exponential(1))
            if not timer.processed:
                timer.callbacks.clear()

    for _ in range(LINKS):
        env.process(link())
    env.run(until=messages / LINKS)
    return late


def market(env: Any, orders: int) -> float:
    bids: list[Order] = []  # Their prices are negated, so that the best comes first.
    asks: list[Order] = []
    placed: dict[int, tuple[list[Order], Order]] = {}
    turnover = 0.0

    def withdraw(number: int) -> None:
        if number in placed:
            side, order = placed.pop(number)
            del side[bisect.bisect_left(side, order)]

    def trader(number: int) -> Process:
        nonlocal turnover
        while True:
            yield env.timeout(times.exponential(1))
            withdraw(number)
            if choices.random() < 0.5:
                key, own, other = -sizes.uniform(0.5, 1.1), bids, asks
            else:
                key, own, other = sizes.uniform(0.9, 1.5), asks, bids
            if other and other[0][0] <= -key:
                turnover += abs(other[0][0])
                withdraw(other[0][1])
            else:
                bisect.insort(own, (key, number))
                placed[number] = own, (key, number)

    for number in range(TRADERS):
        env.process(trader(number))
    env.run(until=orders / TRADERS)
    return turnover


if __name__ == "__main__":
    model = {"network": network, "timeouts": timeouts, "market": market}[sys.argv[1]]
    print(f"{model(simpy.Environment(), int(input())):.6f}")
