"""Times the language server, from an edit to its diagnostics."""
import statistics
import sys
import time
from pathlib import Path

import large_programs
from measuring import EXAMPLES, HERE, print_heading, print_row

sys.path.append(str(HERE.parent / "tools"))
from lsp_client import Client  # noqa: E402

LINES = 2_000
EDITS = 9


def with_library_statements() -> str:
    """The factory, lengthened by routines that each use several of the library's statements."""
    def routine(number: int) -> str:
        return f"""routine Errand{number}
   define Tries as an integer variable
   acquire Fitter with priority {number} waiting at most 5 minutes
   failing that
      add 1 to Tries
      return
   endacquire
   wait exponential.f({number + 1}, Pace) minutes
   give back Fitter
end
"""

    text = (EXAMPLES / "factory" / "main.sim").read_text()
    return text + "".join(map(routine, range((LINES - text.count("\n")) // routine(0).count("\n") + 1)))


def seconds_for_edit(client: Client, path: Path, text: str) -> float:
    start = time.perf_counter()
    client.edit(path, text)
    if diagnostics := client.diagnostics(path):
        raise SystemExit(f"the model has mistakes: {diagnostics[0]}")
    return time.perf_counter() - start


def print_table(elapse: str, scratch: Path, yardstick: float) -> None:
    print_heading(f"an edit to {LINES:,} lines", "until the diagnostics", "relative to `g++`")
    client = Client(elapse, "--trust", str(scratch))
    client.initialize(scratch)
    for shape, text in (("many routines", large_programs.many_routines(LINES)),
                        ("the library's statements", with_library_statements())):
        seconds = statistics.median(seconds_for_edit(client, scratch / "edited.sim", f"'' Edit {number}.\n{text}")
                                    for number in range(EDITS))
        print_row(shape, f"{seconds:.3f} s", f"{seconds / yardstick:.3f}")
    client.close()
