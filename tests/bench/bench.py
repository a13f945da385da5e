"""Times the compiler and the models beside this file. Usage: bench.py ELAPSE [NAME...]"""
import os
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


def main(elapse: str, names: list[str]) -> int:
    models = {model.stem: model for model in sorted(Path(__file__).parent.glob("*.sim"))}
    if not set(names) <= set(models):
        print(f"the benchmarks are: {', '.join(models)}", file=sys.stderr)
        return 2
    print(f"Milliseconds of wall-clock time, median of {REPEATS}")
    print(f"{'model':16}", *(f"{title:>14}" for title in TITLES))
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["ELAPSE_CACHE"] = f"{scratch}/cache"
        for name in names or models:
            times = measure(elapse, models[name], Path(scratch))
            print(f"{name:16}", *(f"{1000 * seconds:14.1f}" for seconds in times), flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], sys.argv[2:]))
