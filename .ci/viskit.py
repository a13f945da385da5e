"""Imports Viskit's sample files and compares the results with the figures that Viskit publishes.

Usage: viskit.py ELAPSE FOLDER
"""
import csv
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ELAPSE, FOLDER = (Path(argument).resolve() for argument in sys.argv[1:3])
FILES = sorted(FOLDER.glob("*.xml"))
ASSEMBLIES = [path for path in FILES if "<SimkitAssembly" in path.read_text()]
# Their arguments are out of order. The types settle the first, and not the second.
WARNED = {"TestServerGenericAssembly": "warning: the arguments of `ServerGeneric` are not in the order"}
REFUSED = {"InventoryModelAssembly": "error: the parameter `I0` of `InventoryModel`"}


def disagreements(output: str, published: Path) -> list[str]:
    with published.open() as table:
        rows = list(csv.DictReader(table))
    faults = []
    for row in rows:
        lines = re.findall(rf"^{re.escape(row['statistic'])} +(.*)$", output, re.MULTILINE)
        place = int(row["replication"]) - 1
        ours = [float(word) for word in lines[place].split()] if place < len(lines) else []
        theirs = [float(row[column]) for column in ("count", "minimum", "maximum", "mean", "std_deviation")]
        if ours != theirs:
            faults.append(f"replication {row['replication']} gives {ours}, not {theirs}")
    return faults if rows else ["no figures are published"]


def faults_of(assembly: Path, model: Path) -> list[str]:
    graphs = [path for path in FILES if path not in ASSEMBLIES]
    made = subprocess.run([ELAPSE, "import", assembly, *graphs, "-o", model], capture_output=True, text=True)
    if assembly.stem in REFUSED:
        is_refused = made.returncode == 1 and REFUSED[assembly.stem] in made.stderr and not model.exists()
        return [] if is_refused else [f"it was not refused as expected: {made.stderr}"]
    is_expected = WARNED[assembly.stem] in made.stderr if assembly.stem in WARNED else not made.stderr
    if made.returncode != 0 or not is_expected:
        return [f"the import gave status {made.returncode}: {made.stderr}"]
    run = subprocess.run([ELAPSE, "run", model], capture_output=True, text=True)
    if run.returncode != 0 or run.stderr:
        return [f"the run gave status {run.returncode}: {run.stderr}"]
    published = assembly.with_suffix(".published.csv")
    return disagreements(run.stdout, published) if published.exists() else []


def main() -> int:
    failed = 0
    with tempfile.TemporaryDirectory() as scratch:
        for assembly in ASSEMBLIES:
            faults = faults_of(assembly, Path(scratch, assembly.stem + ".sim"))
            failed += bool(faults)
            for fault in faults:
                print(f"{assembly.name}: {fault}")
    print(f"{len(ASSEMBLIES) - failed} passed, {failed} failed")
    return 1 if failed or not ASSEMBLIES else 0


if __name__ == "__main__":
    sys.exit(main())
