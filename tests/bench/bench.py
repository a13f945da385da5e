"""Times the compiler and the models beside this file. Usage: bench.py ELAPSE [NAME...]"""
import contextlib
import os
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

REPEATS = 5
TITLES = ["check", "build", "cached start", "classic run", "modern run"]


def median_seconds(*command: str | Path) -> float:
    times = []
    for _ in range(REPEATS):
        start = time.perf_counter()
        subprocess.run(command, check=True, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL)
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def measure(elapse: str, model: Path, scratch: Path) -> list[float]:
    program = scratch / model.stem
    return [median_seconds(elapse, "check", model),
            median_seconds(elapse, "build", model, "-o", program),
            median_seconds(elapse, "run", model, "--help"),  # All but the first come from the cache.
            median_seconds(program),
            median_seconds(program, "--seed", "1")]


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
    return peak


def measure_experiments(elapse: str, scratch: Path) -> None:
    staffing = scratch / "staffing"
    source = Path(__file__).parents[2] / "examples" / "staffing.sim"
    subprocess.run([elapse, "build", source, "-o", staffing], check=True)
    busy: list[str | Path] = [staffing, "--set", "Gap=0.02", "--set", "Service=0.05", "--replications", "100", "--jobs"]
    one, two = median_seconds(*busy, "1"), median_seconds(*busy, "2")
    print(f"\n100 long replications: {one:.2f} s with one job, {two:.2f} s with two, {one / two:.2f} times as fast")
    idle: list[str | Path] = [staffing, "--until", "0", "--jobs", "1", "--csv", scratch / "runs.csv", "--replications"]
    print(f"An empty replication, with its CSV row: {median_seconds(*idle, '10000') / 10:.3f} ms")
    print(f"Peak memory: {peak_kilobytes(*idle, '10000')} kB for 10,000 replications,",
          f"{peak_kilobytes(*idle, '100000')} kB for 100,000")


def main(elapse: str, names: list[str]) -> int:
    models = {model.stem: model for model in sorted(Path(__file__).parent.glob("*.sim"))}
    if not set(names) <= {*models, "experiments"}:
        print(f"the benchmarks are: {', '.join(models)}, experiments", file=sys.stderr)
        return 2
    print(f"Milliseconds of wall-clock time, median of {REPEATS}")
    print(f"{'model':16}", *(f"{title:>14}" for title in TITLES))
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["ELAPSE_CACHE"] = f"{scratch}/cache"
        for name in (name for name in names or models if name in models):
            times = measure(elapse, models[name], Path(scratch))
            print(f"{name:16}", *(f"{1000 * seconds:14.1f}" for seconds in times), flush=True)
        if not names or "experiments" in names:
            measure_experiments(elapse, Path(scratch))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
