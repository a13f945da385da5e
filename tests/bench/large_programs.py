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


def many_subsystems(folder: Path, lines: int) -> str:
    """Writes subsystems of 250 lines that each import the one before, and gives the main module."""
    def subsystem(number: int) -> str:
        earlier = f"Queueing and Part{number - 1} subsystems" if number > 0 else "Queueing subsystem"
        steps = "".join(f"""routine Step{step}
   define I as an integer variable
   for I = 1 to 3
   do
      add I + {step} to Count{number}
      if Count{number} > 100  Count{number} = 0  always
   loop
   use Machine{number} for 1 unit
   call {f"Step{step - 1}" if step > 0 else f"Go{number - 1}" if number > 0 else "Finish"}
end
""" for step in range(24))
        return f"""public preamble for the Part{number} subsystem importing the {earlier}
   normally mode is undefined
   define Machine{number} as a resource
   define Go{number} as a routine
   define Count{number} as an integer variable
end
{steps}routine Go{number}
   call Step23
end
routine Finish  write time.v as d(9, 1), /  end
"""

    count = lines // subsystem(0).count("\n")
    for number in range(count):
        (folder / f"part{number}.sim").write_text(subsystem(number))
    return (f"preamble importing the Part{count - 1} subsystem end\n"
            f"main\n   fork  call Go{count - 1}  endfork\n   start simulation\nend\n")


def repeated(model: Path, lines: int) -> str:
    """The model, with each part between `'' repeated` and `'' so far` copied, and names that end in `_1` numbered."""
    pieces = re.split(r"^ *'' (?:repeated|so far)\n", model.read_text(), flags=re.MULTILINE)
    count = lines // sum(piece.count("\n") for piece in pieces[1::2])
    pieces[1::2] = ["".join(re.sub(r"_1\b", f"_{number}", piece) for number in range(count)) for piece in pieces[1::2]]
    return "".join(pieces)


if __name__ == "__main__":
    print(repeated(Path(sys.argv[1]), int(sys.argv[2])), end="")
