"""Prints the tables of docs/performance.md. Usage: bench.py ELAPSE [PART...]"""
import math
import os
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import editing_speed
import large_programs
from animation import time_animation
from databases import time_databases
from foreign_calls import time_foreign_calls
from measuring import (EXAMPLES, HERE, REPEATS, Timing, median_of, peak_kilobytes, print_heading, print_row, run_once,
                       timed)
from workflows import time_workflows

COMPARED = HERE / "compared"
SIZES = {"network": 1_000_000, "timeouts": 5_000_000, "market": 5_000_000}
SIMPY_SHRINKING = 25
DEBIAN_PYTHON = "/usr/bin/python3"
LINES = 50_000


def compile_plain(scratch: Path) -> Timing:
    return run_once("g++", "-std=c++20", "-O3", COMPARED / "plain.cpp", "-o", scratch / "plain")


def build(elapse: str, source: Path, scratch: Path) -> Path:
    run_once(elapse, "build", source, "-o", scratch / source.stem)
    return scratch / source.stem


def time_peer(ours: Path, size: int, *command: str | Path) -> float:
    """Its time counts only if it gives our answer."""
    timing = run_once(*command, ours.name, given=str(size))
    theirs, expected = float(timing.output.split()[-1]), float(run_once(ours, given=str(size)).output)
    if not math.isclose(theirs, expected, rel_tol=1e-3):
        raise SystemExit(f"for {ours.name}, {command[-1]} answers {theirs} and Elapse {expected}")
    return timing.processor


def compare(elapse: str, scratch: Path) -> None:
    compile_plain(scratch)
    # Debian's SystemC links only with the standard that it was built for.
    run_once("g++", "-std=c++17", "-O3", COMPARED / "with_systemc.cpp", "-o", scratch / "systemc", "-lsystemc")
    print_heading("model", "plain C++", "Elapse, `--seed 1`", "Elapse, classic", "SystemC", "SimPy")
    for name, size in SIZES.items():
        ours = build(elapse, COMPARED / f"{name}.sim", scratch)
        rounds = [(time_peer(ours, size, scratch / "plain"),
                   run_once(ours, "--seed", "1", given=str(size)).processor,
                   run_once(ours, given=str(size)).processor,
                   time_peer(ours, size, scratch / "systemc"),
                   time_peer(ours, size // SIMPY_SHRINKING, DEBIAN_PYTHON, COMPARED / "with_simpy.py")
                   * SIMPY_SHRINKING) for _ in range(REPEATS)]
        plain, *others = (sorted(times)[REPEATS // 2] for times in zip(*rounds))
        print_row(f"`{name}`", f"{plain:.2f} s", *(f"{seconds / plain:.2f}" for seconds in others))


def time_models(elapse: str, scratch: Path) -> None:
    print_heading("model", "`--seed 1`", "classic")
    for source in sorted(HERE.glob("*.sim")):
        model = build(elapse, source, scratch)
        timings = timed(model, "--seed", "1"), timed(model)
        print_row(f"`{model.name}`", *(f"{timing.processor:.2f} s" for timing in timings))


def time_graphs(elapse: str, scratch: Path) -> None:
    def event_time(name: str, *options: str) -> float:
        model = build(elapse, HERE / "graphs" / f"{name}.sim", scratch)
        events = int(run_once(model).output.rsplit(maxsplit=1)[1])
        return timed("sh", "-c", 'exec "$@" > /dev/null', "sh", model, *options).processor / events

    graphs = event_time("as_graphs")
    print_heading("model", "an event", "the graphs take")
    for title, seconds in (("event graphs", graphs), ("processes", event_time("as_processes")),
                           ("processes, `--seed 1`", event_time("as_processes", "--seed", "1"))):
        print_row(title, f"{seconds * 1e9:.0f} ns", f"{graphs / seconds:.2f} times that")


def weigh_processes(elapse: str, scratch: Path) -> None:
    lamps = build(elapse, HERE / "lamps.sim", scratch)
    print_heading("waiting processes", "peak memory for each")
    for count in (1_000_000, 10_000_000):
        kilobytes = peak_kilobytes(lamps, "--seed", "1", "--set", f"Lamps={count}", "--until", "1000")
        print_row(f"{count:,}", f"{1024 * kilobytes / count:.0f} bytes")


def time_compiler(elapse: str, scratch: Path) -> None:
    yardstick = median_of([compile_plain(scratch) for _ in range(REPEATS)])

    def show(task: str, timing: Timing) -> None:
        print_row(task, f"{timing.elapsed:.3f} s", f"{timing.elapsed / yardstick.elapsed:.3f}",
                  f"{timing.processor / yardstick.processor:.3f}")

    print_heading("task", "elapsed", "relative to `g++`", "the same in processor time")
    show("`g++ -O3` of `plain.cpp`", yardstick)
    for example in (EXAMPLES / "bank.sim", *sorted(HERE.glob("compiled/*.sim")), EXAMPLES / "factory" / "main.sim"):
        name = f"`{example.relative_to(EXAMPLES.parent)}`"
        source = Path(shutil.copy(example, scratch))
        start: list[str | Path] = [elapse, "run", source, "--help"]  # The model stops as soon as it has started.
        first, edited = [], []
        for _ in range(REPEATS):
            shutil.rmtree(os.environ["ELAPSE_CACHE"], ignore_errors=True)
            first.append(run_once(*start))
            source.write_bytes(source.read_bytes() + b"'' Edited.\n")
            edited.append(run_once(*start))
        show(f"run {name}, empty cache", median_of(first))
        show(f"run {name}, edited", median_of(edited))
        show(f"run {name}, unchanged", timed(*start))


def time_large_programs(elapse: str, scratch: Path) -> None:
    shapes: dict[str, Callable[[int], str]] = {"many routines": large_programs.many_routines,
                                               "one routine": large_programs.one_routine,
                                               "many subsystems": partial(large_programs.many_subsystems, scratch)}
    shapes |= {f"`{model.stem}`": partial(large_programs.repeated, model) for model in sorted(HERE.glob("large/*.sim"))}
    small, large = scratch / "small.sim", scratch / "large.sim"

    def afresh(*arguments: str | Path) -> Timing:
        shutil.rmtree(os.environ["ELAPSE_CACHE"], ignore_errors=True)
        return run_once(elapse, *arguments)

    print_heading(f"{LINES:,} lines", "check", "relative to `g++`", "its memory", "build", "relative to `g++`",
                  "cores busy", "relative to a tenth of the lines")
    for name, write in shapes.items():
        small.write_text(write(LINES // 10))
        large.write_text(write(LINES))
        megabytes = peak_kilobytes(elapse, "check", large) // 1024
        rounds = [(compile_plain(scratch), afresh("check", large)) for _ in range(REPEATS)]
        yardstick, check = (median_of(list(timings)).elapsed for timings in zip(*rounds))
        tenth = afresh("build", small, "-o", scratch / "model")
        whole = afresh("build", large, "-o", scratch / "model")
        print_row(name, f"{check:.2f} s", f"{check / yardstick:.2f}", f"{megabytes} MB", f"{whole.elapsed:.1f} s",
                  f"{whole.elapsed / yardstick:.0f}", f"{whole.processor / whole.elapsed:.1f}",
                  f"{whole.elapsed / tenth.elapsed:.1f}")


def time_editor(elapse: str, scratch: Path) -> None:
    editing_speed.print_table(elapse, scratch, median_of([compile_plain(scratch) for _ in range(REPEATS)]).elapsed)


def time_experiments(elapse: str, scratch: Path) -> None:
    staffing = build(elapse, EXAMPLES / "staffing.sim", scratch)
    busy: list[str | Path] = [staffing, "--set", "Gap=0.02", "--set", "Service=0.05", "--replications", "100", "--jobs"]
    one, two = timed(*busy, "1").elapsed, timed(*busy, "2").elapsed
    print(f"\n100 long replications: {one:.2f} s with one job, {two:.2f} s with two, {one / two:.2f} times as fast")
    idle: list[str | Path] = [staffing, "--until", "0", "--jobs", "1", "--csv", scratch / "runs.csv", "--replications"]
    print(f"An empty replication, with its CSV row: {timed(*idle, '10000').elapsed / 10:.3f} ms")
    print(f"Peak memory: {peak_kilobytes(*idle, '10000')} kB for 10,000 replications,",
          f"{peak_kilobytes(*idle, '100000')} kB for 100,000")


PARTS = {"compare": compare, "models": time_models, "memory": weigh_processes, "compiler": time_compiler,
         "large": time_large_programs, "experiments": time_experiments, "animation": time_animation,
         "workflow": time_workflows, "editor": time_editor, "foreign": time_foreign_calls, "databases": time_databases,
         "graphs": time_graphs}


def main(elapse: str, names: list[str]) -> int:
    if not set(names) <= set(PARTS):
        print(f"the benchmarks are: {', '.join(PARTS)}", file=sys.stderr)
        return 2
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["ELAPSE_CACHE"] = f"{scratch}/cache"
        for name in names or PARTS:
            PARTS[name](elapse, Path(scratch))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
