"""Writes model.sim, scripts.txt and expected.txt: a program, small models for it to play, and their traces.

Compiling is the costly part, so the models share one pool of random conditions and differ in their scripts.
Each fragment below is written twice, in Elapse and in Python. K is the number that a step of a script carries.
"""
import argparse
import itertools
import math
import random
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator

CONDITIONS = 60
LENGTH = 15  # As in player.sim.
UNTIL, CHANGE, WAIT, FORK, JOIN = range(1, 6)
WOKEN, NOW, TIMED = range(3)

Fragment = tuple[str, str]
Step = tuple[int, int, int]

BOXES = [("Chosen", "chosen"), ("Next(Chosen)", "chosen.next"), ("Boxes(K + 1)", "boxes[K]"),
         ("Boxes(X + 1)", "boxes[x]"), ("Boxes(3)", "boxes[2]")]
# Every number is 0, 1 or 2, but a pile may reach 3.
NUMBERS = [("X", "x"), ("Y", "y"), ("Cells(K + 1)", "cells[K]"), ("Cells(Y + 1)", "cells[y]"),
           ("Load({box})", "{box}.load"), ("Weight({box})", "{box}.weight()"),
           ("Either(X)", "(chosen.next.load if x else y)")]
TESTS = [("{number} = K", "{number} == K"), ("{number} > {other}", "{number} > {other}"),
         ("{number} <> 0", "{number} != 0"), ("n.Pile({box}) = K", "len({box}.pile) == K"),
         ("Pile({box}) is not empty", "bool({box}.pile)"), ("{box} is in Pile", "piled({box})"),
         ("f.Pile({box}) = Chosen", "{box}.pile[:1] == [chosen]"),
         ("{box} is a Crate reference", "{box} is boxes[2]"),
         ("time.v >= Origin + 3 * {number} + 2", "now >= origin + 3 * {number} + 2"),
         ("time.v > Origin + 4 * {number} + K", "now > origin + 4 * {number} + K"),
         ("time.v = Origin + 2 * {number} + 4", "now == origin + 2 * {number} + 4"),
         ("Origin + 3 + {number} > time.v", "origin + 3 + {number} > now"),
         ("Past(5 * {number} + 1)", "now >= origin + 5 * {number} + 1")]
CHANGES = [("X = K", "x = K"), ("Y = K", "y = K"), ("call Copy given K yielding X", "x = K"),
           ("add K - Y to Y", "y = K"), ("Cells(X + 1) = K", "cells[x] = K"),
           ("call Put(Cells(*), K + 1, Y)", "cells[K] = y"), ("Load(Chosen) = K", "chosen.load = K"),
           ("Load(Boxes(K + 1)) = mod.f(X + 1, 3)", "boxes[K].load = (x + 1) % 3"),
           ("Tare(Boxes(3)) = K", "boxes[2].tare = K"), ("Chosen = Boxes(K + 1)", "chosen = boxes[K]"),
           ("Next(Chosen) = Boxes(K + 1)", "chosen.next = boxes[K]"),
           ("call Unpile(Boxes(K + 1))", "unpile(boxes[K])"),
           ("call Unpile(Boxes(K + 1))  file Boxes(K + 1) in Pile(Chosen)",
            "unpile(boxes[K]); chosen.pile.append(boxes[K])"),
           ("call Unpile(Chosen)  file Chosen first in Pile(Boxes(K + 1))",
            "unpile(chosen); boxes[K].pile.insert(0, chosen)")]


def fill(fragment: Fragment, **parts: Fragment) -> Fragment:
    elapse, python = (fragment[side].format(**{name: part[side] for name, part in parts.items()}) for side in (0, 1))
    return elapse, python


def random_condition(rng: random.Random, depth: int) -> Fragment:
    if depth == 0:
        number, other = (fill(rng.choice(NUMBERS), box=rng.choice(BOXES)) for _ in range(2))
        return fill(rng.choice(TESTS), number=number, other=other, box=rng.choice(BOXES))
    form = rng.choice(["({a} and {b})", "({a} or {b})", "({a} or {b})", "({a} and not ({b}))"])
    return fill((form, form), a=random_condition(rng, depth - 1), b=random_condition(rng, rng.randrange(depth)))


def random_script(rng: random.Random, forkable: range) -> list[Step]:
    steps = []
    weights = [3, 8, 4, 1 if forkable else 0, 0.5]
    for kind in rng.choices([UNTIL, CHANGE, WAIT, FORK, JOIN], weights, k=rng.randint(2, 9)):
        choices = {UNTIL: range(CONDITIONS), CHANGE: range(len(CHANGES)), FORK: forkable}.get(kind, range(1))
        steps.append((kind, rng.choice(choices), rng.randrange(3)))
    return steps


@dataclass(eq=False)
class Box:
    next: Any = None
    load: int = 0
    tare: int = 0  # Only the crate's ever changes.
    pile: list["Box"] = field(default_factory=list)

    def weight(self) -> int:
        return (self.load + self.tare) % 3


@dataclass(eq=False)
class Process:
    priority: int
    steps: Any = None
    order: tuple[int, ...] = ()
    ready: Any = None


class Reference:
    """Knows nothing of what a condition reads: before each turn it asks every process whether it could run."""

    def __init__(self, origin: int, conditions: list[Any], scripts: dict[int, list[Step]]) -> None:
        self.conditions, self.scripts = conditions, scripts
        self.boxes = [Box(), Box(), Box()]
        for place, box in enumerate(self.boxes):
            box.next = self.boxes[(place + 1) % 3]
        self.state: dict[str, Any] = {
            "origin": origin, "now": origin, "x": 0, "y": 0, "cells": [0, 0, 0], "boxes": self.boxes,
            "chosen": self.boxes[0], "unpile": self.unpile,
            "piled": lambda member: any(member in box.pile for box in self.boxes)}
        self.instants = {time for tick in range(origin, origin + LENGTH + 1)
                         for time in (tick, math.nextafter(tick, math.inf))}
        self.processes: list[Process] = []
        self.serials, self.names = itertools.count(), itertools.count(1)
        self.trace = [f"model at{origin:7}"]

    def unpile(self, member: Box) -> None:
        for box in self.boxes:
            box.pile = [other for other in box.pile if other is not member]

    def sleep(self, process: Process, group: int, ready: Any) -> None:
        process.order, process.ready = (group, next(self.serials)), ready

    def schedule(self, process: Process, group: int, due: float) -> None:
        self.instants.add(due)
        self.sleep(process, group, lambda: self.state["now"] == due)

    def start(self, script: int, priority: int, group: int, due: float) -> Process:
        process = Process(priority)
        process.steps = self.play(process, script)
        self.processes.append(process)
        self.schedule(process, group, due)
        return process

    def play(self, process: Process, script: int) -> Iterator[None]:
        name, state = next(self.names), self.state
        forks: list[Process] = []
        for place, (kind, which, k) in enumerate(self.scripts[script], 1):
            if kind == CHANGE:
                state["K"] = k
                exec(CHANGES[which][1], state)
            elif kind == FORK:
                forks.append(self.start(which, process.priority, NOW, state["now"]))
            elif kind == WAIT:
                self.schedule(process, TIMED, state["now"] + k)
                yield
            else:
                def holds() -> bool:
                    if kind == JOIN:
                        return not any(fork in self.processes for fork in forks)
                    return bool(eval(self.conditions[which], state, {"K": k}))
                if not holds():
                    self.sleep(process, WOKEN, holds)
                    yield
            late = "true" if state["now"] % 1 else "false"
            self.trace.append(f"{name:3}{place:3}{round(state['now'] - state['origin']):3} {late}")
        self.processes.remove(process)

    def run(self) -> list[str]:
        while (now := min(self.instants)) <= self.state["origin"] + LENGTH:
            self.state["now"] = now
            while ready := [process for process in self.processes if process.ready()]:
                next(min(ready, key=lambda process: (-process.priority, process.order)).steps, None)
            self.instants.remove(now)
        return self.trace


def cases(fragments: list[Fragment], prefix: str) -> str:
    return "\n         ".join(f"case {number}  {prefix}{elapse}" for number, (elapse, _) in enumerate(fragments))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, required=True)
    parser.add_argument("--models", type=int, required=True)
    options = parser.parse_args()
    rng = random.Random(options.seed)
    conditions = [random_condition(rng, number % 3) for number in range(CONDITIONS)]
    compiled = [compile(python, "condition", "eval") for _, python in conditions]
    data, trace = [], []
    for origin in range(0, 20 * options.models, 20):
        count = rng.randint(3, 7)
        last = count + 2  # A script forks only the spare scripts after it, so forks nest but come to an end.
        scripts = {n: random_script(rng, range(max(n, count) + 1, last + 1)) for n in range(1, last + 1)}
        starts = [(rng.randrange(4), rng.choice([0, 0, 0, 1, -1])) for _ in range(count)]
        reference = Reference(origin, compiled, scripts)
        for script, (start, priority) in enumerate(starts, 1):
            reference.start(script, priority, TIMED, origin + start)
        trace += reference.run()
        data.append([origin, last, *map(len, scripts.values()), *itertools.chain(*sum(scripts.values(), [])),
                     count, *itertools.chain(*starts)])
    player = Path(__file__).with_name("player.sim").read_text()
    Path("model.sim").write_text(player.replace("CONDITIONS", cases(conditions, "wait until "))
                                 .replace("CHANGES", cases(CHANGES, "")))
    Path("scripts.txt").write_text("".join(" ".join(map(str, row)) + "\n" for row in data))
    Path("expected.txt").write_text("\n".join(trace) + "\n")


if __name__ == "__main__":
    main()
