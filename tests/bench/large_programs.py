"""Programs of a given length, to time the compiler on. `large_programs.py MODEL LINES` prints a repeated model."""

import re
import sys
from pathlib import Path

LOCALS = "   define I, Sum as integer variables\n   define Next as a Job reference variable\n"
PREAMBLE = """preamble
   normally mode is undefined
   temporary entities
      every Job has a Size, and may belong to a Line
   the system owns a Line
   define Size, Total as integer variables
   define Table as a 1-dimensional integer array
end
"""
START = "   reserve Table as 10\n"
FINISH = "   write Total as i 20, /\nend\n"


def passage(number: int) -> str:
    return f"""   Sum = mod.f(Total, {number + 2})
   for I = 1 to 10  add I * {number} + Table(I) to Sum
   create Next
   Size(Next) = Sum
   file Next in Line
   if n.Line > {number % 7}
      remove the first Next from Line
      Table({number % 10 + 1}) = mod.f(Size(Next), 100)
      destroy Next
   always
   add Sum to Total
"""


def many_routines(lines: int) -> str:
    def routine(number: int) -> str:
        return f"routine Step{number}\n{LOCALS}{passage(number)}   call Step{number + 1}\nend\n"

    count = lines // routine(0).count("\n")
    routines = "".join(map(routine, range(count)))
    return f"{PREAMBLE}{routines}routine Step{count}\nend\nmain\n{START}   call Step0\n{FINISH}"


def one_routine(lines: int) -> str:
    body = "".join(map(passage, range(lines // passage(0).count("\n"))))
    return f"{PREAMBLE}main\n{LOCALS}{START}{body}{FINISH}"


def repeated(model: Path, lines: int) -> str:
    """The model, with copies of each part between `'' repeated` and `'' so far`. Names that end in `_1` are numbered."""
    pieces = re.split(r"^ *'' (?:repeated|so far)\n", model.read_text(), flags=re.MULTILINE)
    count = lines // sum(piece.count("\n") for piece in pieces[1::2])
    pieces[1::2] = ["".join(re.sub(r"_1\b", f"_{number}", piece) for number in range(count)) for piece in pieces[1::2]]
    return "".join(pieces)


if __name__ == "__main__":
    print(repeated(Path(sys.argv[1]), int(sys.argv[2])), end="")
