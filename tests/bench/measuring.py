"""Times commands and weighs their memory."""
import contextlib
import re
import resource
import statistics
import subprocess
import time
from pathlib import Path
from typing import NamedTuple

REPEATS = 3
HERE = Path(__file__).resolve().parent
EXAMPLES = HERE.parents[1] / "examples"


class Timing(NamedTuple):
    elapsed: float
    processor: float
    output: str


def processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def run_once(*command: str | Path, given: str = "") -> Timing:
    start, used = time.perf_counter(), processor_seconds()
    result = subprocess.run(command, input=given, capture_output=True, text=True, check=False)
    if result.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, command))} failed:\n{result.stderr}")
    return Timing(time.perf_counter() - start, processor_seconds() - used, result.stdout)


def median_of(timings: list[Timing]) -> Timing:
    return Timing(statistics.median(timing.elapsed for timing in timings),
                  statistics.median(timing.processor for timing in timings), timings[0].output)


def timed(*command: str | Path, given: str = "") -> Timing:
    return median_of([run_once(*command, given=given) for _ in range(REPEATS)])


def peak_kilobytes(*command: str | Path) -> int:
    """Of the largest process. It is read from /proc, since a child's own account starts with Python's size."""
    peak = 0
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            time.sleep(0.005)
            with contextlib.suppress(OSError):
                workers = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
                for pid in (process.pid, *workers):
                    sizes = re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
                    peak = max([peak, *map(int, sizes)])
    if process.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, command))} failed")
    return peak


def print_heading(*titles: str) -> None:
    print(f"\n| {' | '.join(titles)} |\n{'|---' * len(titles)}|", flush=True)


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)
