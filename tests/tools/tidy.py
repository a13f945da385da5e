"""Runs clang-tidy on the files that it has not yet found clean. Usage: tidy.py BUILD CACHE

A result is kept under the contents of the file and of the project's headers that it includes.
"""
import functools
import hashlib
import json
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TIDY = "clang-tidy-19"
SECONDS_TO_KEEP = 30 * 24 * 3600


@functools.cache
def includes_of(path: Path, build: Path) -> list[Path]:
    names = re.findall(r'^#include "(.+)"', path.read_text(), re.MULTILINE)
    places = [folder / name for name in names for folder in (ROOT, path.parent, build / "generated")]
    return [place for place in places if place.is_file()]


def key_of(source: Path, settings: str, build: Path) -> str:
    reached = [source]
    for path in reached:
        reached += [header for header in includes_of(path, build) if header not in reached]
    reached += [path for folder in source.parents if (path := folder / ".clang-tidy").exists()]
    digest = hashlib.sha256(settings.replace(str(ROOT), "").encode())
    for path in reached:
        digest.update(path.read_bytes().replace(bytes(ROOT), b""))
    return digest.hexdigest()


def is_clean(source: Path, stamp: Path, build: Path) -> bool:
    if not stamp.exists():
        result = subprocess.run([TIDY, "--quiet", "-p", str(build), str(source)], capture_output=True, text=True)
        if result.returncode != 0:
            print(result.stdout or result.stderr, end="", flush=True)
            return False
    stamp.touch()
    return True


def main(build: Path, cache: Path) -> int:
    cache.mkdir(parents=True, exist_ok=True)
    version = subprocess.run([TIDY, "--version"], capture_output=True, text=True, check=True).stdout
    stamps: dict[Path, Path] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        source = Path(entry["file"])
        if not source.is_relative_to(build / "generated") and "-emit-llvm" not in entry["command"]:
            stamps[source] = cache / key_of(source, version + entry["command"], build)
    print(f"clang-tidy: {sum(not stamp.exists() for stamp in stamps.values())} of {len(stamps)} files", flush=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        results = list(pool.map(lambda source: is_clean(source, stamps[source], build), stamps))
    for stamp in cache.iterdir():
        if stamp.stat().st_mtime < time.time() - SECONDS_TO_KEEP:
            stamp.unlink(missing_ok=True)
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]).resolve(), Path(sys.argv[2])))
