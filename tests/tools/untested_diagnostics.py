"""Lists the diagnostics that no lit test mentions as [id]. Usage: untested_diagnostics.py CHECKOUT"""
import re
import sys
from pathlib import Path

# The id is the first text in the call; the place before it may be any expression.
DIAGNOSTIC = re.compile(r'\b(?:error|warning)\([^";]*?,\s*"([a-z][a-z0-9-]*)"\s*,')


def main(root: Path) -> int:
    tests = [path for path in (root / "tests" / "lit").rglob("*") if path.suffix in (".sim", ".test")]
    mentioned = {name for path in tests for name in re.findall(r"\[([a-z0-9-]+)\]", path.read_text("latin-1"))}
    sources = sorted(path for path in (root / "compiler").rglob("*") if path.suffix in (".cpp", ".h"))
    defined = {name: path for path in sources for name in DIAGNOSTIC.findall(path.read_text())}
    untested = sorted((path, name) for name, path in defined.items() if name not in mentioned)
    for path, name in untested:
        print(f"{path.relative_to(root)}: no test mentions [{name}]")
    return 1 if untested or not defined else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
