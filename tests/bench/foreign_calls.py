"""What a call of C costs, and what a host pays to drive a model."""
import ctypes
import statistics
import time
from pathlib import Path

from measuring import EXAMPLES, HERE, print_heading, print_row, run_once

SOURCES = HERE / "foreign"
CALLS = 300_000_000
ROUNDS = 7
STEPS = 5_000


def time_calls(elapse: str, scratch: Path) -> None:
    run_once("clang-19", "-O2", "-shared", "-fPIC", SOURCES / "step.c", "-o", scratch / "libstep.so")
    run_once("clang-19", "-O2", SOURCES / "caller.c", "-o", scratch / "in_c")
    run_once(elapse, "build", SOURCES / "caller.sim", "-o", scratch / "shared")
    (scratch / "linked.sim").write_text((SOURCES / "caller.sim").read_text().replace(' in "libstep.so"', ""))
    run_once(elapse, "build", scratch / "linked.sim", SOURCES / "step.c", "-o", scratch / "linked")
    callers: dict[str, list[str | Path]] = {
        "C, through a pointer": [scratch / "in_c", scratch / "libstep.so", str(CALLS)],
        "Elapse, in a shared library": [scratch / "shared"], "Elapse, linked in": [scratch / "linked"]}
    rounds = [[run_once(*command, given=str(CALLS)) for command in callers.values()] for _ in range(ROUNDS)]
    if any(int(timing.output) != CALLS for timings in rounds for timing in timings):
        raise SystemExit("a caller gives the wrong answer")
    medians = [statistics.median(timing.processor for timing in timings) for timings in zip(*rounds)]
    print_heading("caller", "a call", "relative to C")
    for name, seconds in zip(callers, medians):
        print_row(name, f"{1e9 * seconds / CALLS:.2f} ns", f"{seconds / medians[0]:.2f}")


def time_host(elapse: str, scratch: Path) -> None:
    run_once(elapse, "build", "--shared", EXAMPLES / "staffing.sim", "-o", scratch / "libstaffing.so")
    library = ctypes.CDLL(str(scratch / "libstaffing.so"))
    library.elapse_open.restype = ctypes.c_void_p
    model = ctypes.c_void_p(library.elapse_open())
    start = time.perf_counter()
    failures = sum(library.elapse_finish(model) + library.elapse_reset(model) for _ in range(STEPS))
    middle = time.perf_counter()
    failures += sum(library.elapse_run_until(model, ctypes.c_double(step / STEPS)) for step in range(STEPS))
    end = time.perf_counter()
    library.elapse_close(model)
    if failures:
        raise SystemExit("the model failed")
    print(f"\nFrom Python, an empty run takes {1e6 * (middle - start) / STEPS:.0f} microseconds,",
          f"and a pause {1e6 * (end - middle) / STEPS:.0f}")


def time_foreign_calls(elapse: str, scratch: Path) -> None:
    time_calls(elapse, scratch)
    time_host(elapse, scratch)
