"""Writes programs of one giant routine, each beside the output that Python works out for it."""
import random
from pathlib import Path

PASSAGES = 700
MODULUS = 1_000_003


def write(name: str, source: str, *lines: object) -> None:
    Path(f"{name}.sim").write_text(source)
    Path(f"{name}.expected").write_text("".join(f"{line}\n" for line in lines))


def write_jumps() -> None:
    """A recursive function that visits its passages in a shuffled order, by `go to` and then by `select`."""
    order = list(range(PASSAGES))
    random.Random(1).shuffle(order)
    following = dict(zip(order, [*(f"P{number}" for number in order[1:]), "Done"]))
    passages = "".join(f"'P{number}' Mix = mod.f(Mix * 3 + {number}, {MODULUS})\n"
                       f"if mod.f(Mix, 50) = 0  Marks = Marks + \"{number} \"  always  go to {following[number]}\n"
                       for number in range(PASSAGES))
    cases = "".join(f"case {number - 300}  Mix = mod.f(Mix * 5 + {number}, {MODULUS})\n" for number in order)
    marks = []

    def walk(depth: int) -> int:
        mix, own = depth, ""
        for number in order:
            mix = (mix * 3 + number) % MODULUS
            own += f"{number} " if mix % 50 == 0 else ""
        inner = walk(depth - 1) if depth > 0 else 0
        for number in range(-5, PASSAGES + 5):
            mix = (mix * 5 + number) % MODULUS if 0 <= number < PASSAGES else mix + 1
        marks.append(own + "|")
        return mix + inner

    result = walk(2)
    write("jumps", f"""preamble define Walk as an integer function given an integer argument end
function Walk(Depth)
define Mix, Inner, I as integer variables  define Marks as a text variable
Mix = Depth  go to P{order[0]}
{passages}'Done' if Depth > 0  Inner = Walk(Depth - 1)  always
for I = -305 to {PASSAGES - 296} do select case I
{cases}default add 1 to Mix endselect loop
write Marks as t *, "|", /
return with Mix + Inner
end
main write Walk(2) as i 0, / end
""", *marks, result)


def write_waits() -> None:
    """Two processes with many locals that live across waits. One is aborted half way, and the other overflows."""
    passages = "".join(f"define V{number} as an integer variable  V{number} = Own * {number}\n"
                       f"for J = 1 to 2  wait 1 unit\nadd V{number // 2} to Sum\n" for number in range(PASSAGES))
    half = PASSAGES // 2
    write("waits", f"""preamble processes every Giant has a Factor  define Factor as an integer variable end
main
define Doomed as an integer variable
activate a Giant called Doomed given 3 now  activate a Giant given 7 now
simulate until {2 * half + 0.5}  abort Doomed  start simulation
end
process Giant(Own)
define Own, J, Sum as integer variables
protect
{passages}finally write Sum, time.v as i 0, " ", d(0,1), / endprotect
for J = 1 to 99  Sum = Sum * 2 '' Overflows.
end
""", f"{sum(3 * (number // 2) for number in range(half))} {2 * half + 0.5}",
          f"{sum(7 * (number // 2) for number in range(PASSAGES))} {2.0 * PASSAGES}")


write_jumps()
write_waits()
