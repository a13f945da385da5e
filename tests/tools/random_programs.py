"""Checks that optimisation changes nothing. Usage: random_programs.py ELAPSE FIRST_SEED COUNT

Each seed gives a program, which is built with -O0 and by default. Both are run with several seeds of their own, and
must agree in output, errors and status. A program on which they differ is left in the current folder.
"""
import random
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import Callable

RUNS = 25
SECONDS = 60
ROUTINES = 3
PROCESSES = 3
RUN_TIME_ERROR = 3
PREAMBLE = """preamble
   normally mode is undefined
   temporary entities
      every Item has a Weight, a Mark and a Tag, and may belong to a Line, a Heap, and a Pool
   define Weight, Mark, Option0, Option1, Option2 as integer variables
   define Tag as a text variable
   the system owns a Line and a Heap
   permanent entities
      every Site has a Stock, and owns a Pool
   define Stock as an integer variable
   define Line as a {discipline} set
   define Heap as a set ranked by {rank} Weight, then by low Tag
   processes include P0, P1, P2
   resources include Desk
   define G0, G1, G2, Budget as integer variables
   define X0, X1 as double variables
   define T0, T1 as text variables
   define Row, Spare as 1-dimensional integer arrays
   define Grid as a 2-dimensional double array
   define Names as a 1-dimensional text array
   define Held as an Item reference variable
   define Other as a process reference variable
   define F0, F1, F2 as integer functions given 1 integer argument
   tally Mean_G as the mean of G0
   accumulate Mean_Line as the mean of n.Line
end
"""
LOCALS = """   define K, L, I0, I1, I2, I3 as integer variables
   define Y as a double variable
   define S as a text variable
   define Mine, Each as Item reference variables
"""
MAIN = """   create every Site(3)
   create every Desk(2)
   u.Desk(1) = 2  u.Desk(2) = 3
   reserve Row as 4  reserve Spare as 0 to 5  reserve Grid as 4 by 4  reserve Names as 4
   Budget = 30
   create Held
   activate a P0 now  activate a P1 in 1 unit  activate a P2 now
   start simulation
   write time.v, Mean_G, Mean_Line, n.Heap, n.Pool(1), n.x.Desk(1) as 3 e(25,15), 3 i 5, /
"""


class Writer:
    """Writes one program. It ends, since loops are counted and a routine calls only earlier ones."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.recklessness = (0, 0.02, 0.06)[seed % 3]
        # Some programs must do without these, since the compiler treats the others more simply.
        self.walks_pools = self.random.random() < 0.5
        self.shares_arrays = self.random.random() < 0.5
        self.callable = 0
        self.labels = 0
        self.can_wait = False

    def pick(self, *choices: str | Callable[[], str]) -> str:
        choice = self.random.choice(choices)
        return choice if isinstance(choice, str) else choice()

    def is_reckless(self) -> bool:
        return self.random.random() < self.recklessness

    def guarded(self, condition: str, statement: str) -> str:
        return statement if self.is_reckless() else f"if {condition}\n{statement}\nalways"

    def index(self, count: int) -> str:
        return f"1 + mod.f(abs.f({self.integer(1)}), {count + self.is_reckless()})"

    def option(self) -> str:
        """These are set so seldom that some stay zero, and the compiler drops what they guard."""
        return self.pick("Option0", "Option1", "Option2", "Mark(Held)" if self.is_reckless() else "Option0")

    def option_statement(self, depth: int) -> str:
        self.labels += 1
        label = f"Past{self.labels}"
        return self.pick(
            lambda: f"if {self.option()} <> 0\n{self.option()} = 1\n{self.block(depth - 1)}\nalways",
            lambda: f"if {self.option()} = 0\ngo to {label}\nalways\n{self.block(depth - 1)}\n'{label}'",
            lambda: f"{self.option()} = {self.pick('0', '1', self.option)}")

    def integer_place(self) -> str:
        return self.pick("G0", "G1", "G2", "K", "L", lambda: f"Row({self.index(4)})",
                         lambda: f"Spare({self.index(4)})", lambda: f"Stock({self.index(3)})")

    def integer(self, depth: int = 2) -> str:
        if depth == 0:
            return self.pick("G0", "G1", "G2", "K", "L", "n.Line", "n.Heap", "n.Pool(2)", "n.q.Desk(1)", "dim.f(Row)",
                             "length.f(T0)", "randi.f(-9, 99, 1)", "randi.f(0, 9, 2)", str(self.random.randrange(9)))

        def part() -> str:
            return self.integer(depth - 1)

        if self.is_reckless():
            return self.pick(lambda: f"({part()} * shl.f(1, 58))", lambda: f"div.f({part()}, {part()})",
                             "Weight(Held)")
        return self.pick(part, lambda: f"({part()} {self.pick('+', '-')} {part()})",
                         lambda: f"mod.f({part()} * {part()}, 101)", lambda: f"max.f({part()}, {part()})",
                         lambda: f"F{self.random.randrange(self.callable)}({part()})" if self.callable else part(),
                         self.integer_place if depth > 1 else part)

    def double(self) -> str:
        return self.pick("X0", "X1", "Y", "time.v", "Mean_G", "normal.f(0, 3, 3)", "exponential.f(2, 3)",
                         lambda: f"{self.integer(1)} / 7", lambda: f"Grid({self.index(4)}, {self.index(4)})",
                         lambda: f"(0.3 * {self.double()} + {self.double()})")

    def text(self) -> str:
        return self.pick("T0", "T1", "S", '"é"', '""', lambda: f"itot.f({self.integer(1)})",
                         lambda: f"Names({self.index(4)})", lambda: f"upper.f({self.text()})",
                         lambda: f"trim.f(fixed.f({self.text()} + {self.text()}, 9), 0)")

    def condition(self) -> str:
        return self.pick(lambda: f"{self.integer()} {self.pick('<', '>=', '<>')} {self.integer(1)}",
                         lambda: f"{self.double()} < {self.double()}", lambda: f"{self.text()} <= {self.text()}",
                         "Line is empty", "random.f(4) < 0.5", lambda: f"{self.option()} {self.pick('=', '<>')} 0",
                         lambda: f"({self.condition()} {self.pick('and', 'or')} {self.condition()})")

    def delay(self) -> str:
        if self.is_reckless():
            return self.double()
        return self.pick("0", "1", "2", "exponential.f(1, 5)", "randi.f(0, 3, 5)")

    def assignment(self) -> str:
        return self.pick(
            lambda: f"{self.integer_place()} = mod.f({self.integer()}, 1000)",
            lambda: f"add {self.integer(0)} to {self.integer_place()}",
            lambda: f"{self.pick('X0', 'X1', 'Y', lambda: f'Grid({self.index(4)}, 2)')} = {self.double()}",
            lambda: f"{self.pick('T0', 'T1', 'S', lambda: f'Names({self.index(4)})')} = {self.text()}",
            lambda: f"write {self.integer()}, {self.double()}, {self.text()} as i 22, e(25,15), s 1, t *, /")

    def array_statement(self) -> str:
        if self.is_reckless():
            return self.pick("release Row", "release Grid(2, *)", "Row(*) = Spare(*)")
        if self.shares_arrays:
            return self.pick("Spare(*) = Row(*)", "Grid(1, *) = Grid(3, *)")
        return f"K = {self.index(3)}\nrelease Row\nreserve Row as 1 - K to 3 + K"

    def set_statement(self) -> str:
        name = self.pick("Line", "Heap", "Pool")
        owned = name + ("(L)" if name == "Pool" else "")
        item = self.pick("Mine", "Held")
        is_live = f"{item} is an Item reference"
        is_filed = " or ".join(f"{item} is in {other}" for other in ("Line", "Heap", "Pool"))
        choices = [
            f"create {item}\nWeight({item}) = randi.f(0, 5, 6)\nTag({item}) = T1\nfile {item} in {owned}",
            self.guarded(f"{is_live} and {item} is not in {name}", f"file {item} in {owned}"),
            self.guarded(f"{is_live} and not ({is_filed})", f"destroy {item}"),
            f"create Each\nfile Each in {owned}\nG1 = n.{owned}\nremove Each from {owned}\ndestroy Each"]
        if name != "Pool" or self.walks_pools:
            choices += [
                self.guarded(f"{owned} is not empty", f"remove the {self.pick('first', 'last')} {item} from {owned}"),
                f"for each Each in {owned} with Weight(Each) = 2\nremove Each from {owned}",
                f"for each Each in {owned}\nwrite Weight(Each), Tag(Each) as i 2, t *, /"]
        return f"L = {self.index(3)}\n{self.pick(*choices)}"

    def process_statement(self) -> str:
        exists = "Other is a process reference"
        return self.pick(
            lambda: f"if Budget > 0\nsubtract 1 from Budget\nactivate a P{self.random.randrange(PROCESSES)} "
                    f"called Other {self.pick('now', f'in {self.delay()} units')}\nalways",
            self.guarded(f"{exists} and m.ev.s(Other) = 1", "interrupt the Other"),
            self.guarded(f"{exists} and sta.a(Other) = 3", "resume the Other"),
            self.guarded(f"{exists} and sta.a(Other) = 2", "schedule the Other now"),
            self.guarded(f"{exists} and Other <> process.v", "abort the Other"))

    def wait(self, depth: int) -> str:
        desk, units = self.random.randint(1, 2), self.random.randint(1, 2)
        return self.pick(
            lambda: f"{self.pick('wait', 'work')} {self.delay()} units",
            lambda: f"Y = time.v + 3\nwait until {self.pick('G0 > G1', 'Row(2) > 5', 'n.Pool(1) > 1')} or time.v >= Y",
            lambda: f"if random.f(4) < 0.1\nsuspend described as {self.text()}\nalways",
            lambda: f"request {units} Desk({desk}) with priority {self.index(2)}\nwork {self.delay()} units\n"
                    f"{self.block(depth - 1)}\nrelinquish {units + self.is_reckless()} Desk({desk})",
            lambda: f"protect\n{self.block(depth - 1)}\nfinally\nwrite K, S as i 22, t *, /\nendprotect",
            lambda: f"fork\n{self.block(depth - 1)}\nendfork\n{self.pick('', 'wait for forks')}")

    def statement(self, depth: int) -> str:
        choices = [self.assignment] * 4 + [self.set_statement] * 2 + [self.array_statement]
        if depth > 0:
            choices += [lambda: f"if {self.condition()}\n{self.block(depth - 1)}\nelse\n{self.block(0)}\nalways",
                        lambda: self.option_statement(depth),
                        lambda: f"for I{depth} = 1 to 3\ndo\n{self.block(depth - 1)}\nloop"]
        if self.can_wait:
            choices += [self.process_statement] * 2 + [lambda: self.wait(depth)] * (4 if depth > 0 else 0)
        return self.pick(*choices)

    def block(self, depth: int, most: int = 2) -> str:
        return "\n".join(self.statement(depth) for _ in range(self.random.randint((most + 1) // 2, most)))

    def program(self) -> str:
        parts = [PREAMBLE.format(discipline=self.pick("fifo", "lifo"), rank=self.pick("high", "low"))]
        for self.callable in range(ROUTINES):
            parts.append(f"function F{self.callable}(N)\n{LOCALS}K = N\n{self.block(0)}\n"
                         f"return with mod.f({self.integer(1)}, 1000)\nend\n")
        self.callable, self.can_wait = ROUTINES, True
        parts.append(f"routine Shared\n{LOCALS}{self.block(1, 3)}\nend\n")
        for number in range(PROCESSES):
            parts.append(f"process P{number}\n{LOCALS}for I0 = 1 to 3\ndo\n{self.block(2, 4)}\ncall Shared\n"
                         f"{self.process_statement()}\nloop\nend\n")
        return "".join(parts) + f"main\n{MAIN}end\n"


def behaviour(program: Path, seed: int) -> tuple[int, bytes, bytes]:
    """Seed 0 stands for the classic generator."""
    result = subprocess.run([program, *(["--seed", str(seed)] if seed else [])], stdin=subprocess.DEVNULL,
                            capture_output=True, timeout=SECONDS, check=False)
    return result.returncode, result.stdout, result.stderr


def fault_of(elapse: str, source: Path, statuses: Counter[int]) -> str | None:
    plain, optimised = source.with_name("plain"), source.with_name("optimised")
    builds: dict[Path, list[str]] = {plain: ["-O0"], optimised: []}
    for program, options in builds.items():
        built = subprocess.run([elapse, "build", *options, source, "-o", program], capture_output=True, check=False)
        if built.returncode != 0:
            return f"it does not compile:\n{built.stderr.decode()}"
    for seed in range(RUNS):
        expected = behaviour(plain, seed)
        if expected[0] not in (0, RUN_TIME_ERROR):
            return f"with --seed {seed}, it ends with status {expected[0]}"
        if behaviour(optimised, seed) != expected:
            return f"with --seed {seed}, optimisation changes what it does"
        statuses[expected[0]] += 1
    return None


def main(elapse: str, first: int, count: int) -> int:
    statuses: Counter[int] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch) / "random.sim"
        for seed in range(first, first + count):
            source.write_text(Writer(seed).program(), encoding="utf-8")
            if fault := fault_of(elapse, source, statuses):
                Path(f"random-{seed}.sim").write_bytes(source.read_bytes())
                print(f"random-{seed}.sim: {fault}")
                return 1
    print(f"{count} programs agree: {statuses[0]} runs ended well, and {statuses[RUN_TIME_ERROR]} with an error")
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], int(sys.argv[2]), int(sys.argv[3])))
