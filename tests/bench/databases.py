"""Saves and loads rows, beside a C program on the same driver."""
import math
import os
import statistics
import sys
from pathlib import Path

from measuring import HERE, REPEATS, peak_kilobytes, print_heading, print_row, run_once

sys.path.append(str(HERE.parent / "tools"))
import with_postgres  # noqa: E402

ROWS = 1_000_000
SERVER_ROWS = 100_000  # Each row that is saved is a round trip.
TASKS = (("`execute` an insert for each", "insert", "insert"), ("`save` each object by its key", "save", "insert"),
         ("`save each` of a set", "save-set", "insert"), ("`for each row of`", "select", "select"),
         ("`load each`", "load", "select"))


def compare_on(title: str, ours: str, theirs: str, rows: int, scratch: Path) -> None:
    expected = sum(n + len(f"parcel {n}") + n / 7 for n in range(3, rows + 1, 3))
    for name, task, twin in TASKS:
        model: list[str | Path] = [scratch / "rows", task, ours]
        few, many = (peak_kilobytes(*model, str(count)) / 1024 for count in (rows // 10, rows))
        rounds = [(run_once(scratch / "twin", twin, theirs, str(rows)), run_once(*model, str(rows)))
                  for _ in range(REPEATS)]
        answers = rounds[0] if twin == "select" else [run_once(scratch / "twin", "select", theirs, str(rows))]
        if not all(math.isclose(float(answer.output), expected) for answer in answers):
            raise SystemExit(f"on {title}, {name} gives the wrong rows")
        plain = statistics.median(pair[0].elapsed for pair in rounds)
        ratio = statistics.median(pair[1].elapsed / pair[0].elapsed for pair in rounds)
        effort = statistics.median(pair[1].processor / pair[0].processor for pair in rounds)
        print_row(f"{title}, {rows:,} rows", name, f"{plain:.2f} s", f"{ratio:.2f}", f"{effort:.2f}", f"{few:.0f} MB",
                  f"{many:.0f} MB")


def time_databases(elapse: str, scratch: Path) -> None:
    run_once(elapse, "build", HERE / "database" / "rows.sim", "-o", scratch / "rows")
    run_once("clang-19", "-O2", HERE / "database" / "rows.c", "-o", scratch / "twin", "-lodbc")
    print_heading("database", "task", "C", "Elapse, relative to C", "the same in processor time",
                  "peak memory for a tenth", "for all")
    file = scratch / "rows.db"
    compare_on("SQLite", str(file), f"Driver=SQLite3;Database={file};StepAPI=1", ROWS, scratch)
    with with_postgres.postgres() as variables:
        os.environ.update(variables, PGPASSWORD=with_postgres.PASSWORD)
        server = f"{variables['SERVER']};Uid={with_postgres.USER}"
        compare_on("PostgreSQL", server, f"{server};CommLog=0;UseDeclareFetch=1;Fetch=2000", SERVER_ROWS, scratch)
