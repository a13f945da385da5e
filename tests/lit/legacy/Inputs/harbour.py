"""The model of examples/harbour.sim, in hours and as a machine of states. Prints its report as FileCheck patterns."""
import math
from dataclasses import dataclass
from statistics import fmean

from classic import draw

SHIPS, BERTHS = 5000, 3


@dataclass(eq=False)
class Ship:
    arrival: float
    unloading: float
    state: str = "anchored"
    since: float = 0
    until: float = math.inf


ships: list[Ship] = []
stays: list[float] = []


def those(*states: str) -> list[Ship]:
    return sorted((ship for ship in ships if ship.state in states), key=lambda ship: ship.since)


def move(ship: Ship, state: str, now: float, hours: float = math.inf) -> None:
    ship.state, ship.since, ship.until = state, now, now + hours


def advance(ship: Ship, now: float) -> None:
    if ship.state == "towed in":
        move(ship, "unloading", now, ship.unloading)
    elif ship.state == "unloading":
        move(ship, "wants out", now)
    else:
        ships.remove(ship)
        stays.append(now - ship.arrival)


def next_fog(now: float) -> tuple[float, float]:
    start = now - 4 * 24 * math.log(draw(3))
    return start, start + 2 + 8 * draw(3)


def run() -> None:
    now = anchored_area = berth_area = 0.0
    most_anchored = 0
    arrival = -11 * math.log(draw(1))
    fog, lifts = next_fog(0)
    while len(stays) < SHIPS:
        before, now = now, min(arrival, lifts, *(ship.until for ship in ships))
        anchored = len(those("anchored"))
        most_anchored = max(most_anchored, anchored)
        anchored_area += anchored * (now - before)
        berth_area += (len(ships) - anchored) * (now - before)
        if now == arrival:
            ships.append(Ship(now, 14 + 16 * draw(2), since=now))
            arrival = now - 11 * math.log(draw(1)) if len(ships) + len(stays) < SHIPS else math.inf
        elif now == lifts:
            fog, lifts = next_fog(now)
        else:
            advance(min(ships, key=lambda ship: ship.until), now)
        if (outside := those("anchored")) and len(ships) - len(outside) < BERTHS:
            move(outside[0], "wants in", now)
        if now < fog and not those("towed in", "towed out") and (line := those("wants out") + those("wants in")):
            move(line[0], line[0].state.replace("wants", "towed"), now, 1)

    print(f"CHECK: {SHIPS} SHIPS IN {now / 24:.1f} DAYS")
    print(f"CHECK: HOURS IN PORT MEAN {fmean(stays):.3f} MOST {max(stays):.1f}")
    print(f"CHECK: SHIPS AT ANCHOR MEAN {anchored_area / now:.3f} MOST {most_anchored}")
    print(f"CHECK: BERTHS TAKEN MEAN {berth_area / now:.3f}")
    for day in range(5):
        print(f"CHECK: {day} TO {day + 1} {sum(stay // 24 == day for stay in stays)}")
    print(f"CHECK: MORE {sum(stay >= 5 * 24 for stay in stays)}")


run()
