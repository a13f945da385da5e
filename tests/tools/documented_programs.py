"""A lit format that runs each program of the documentation as a test.

In a page, the words after a block's opening fence say what it is:

    elapse                a whole program, saved as model.sim and run
    elapse as=NAME.sim    the same under another name; args="..." gives it arguments
    elapse fragment       not run
    ANY file=NAME         saved beside the programs that follow on the page
    input                 the standard input of the program before it
    output, errors        its standard output and standard error; without the block there must be none

An example is examples/NAME.sim or examples/NAME/main.sim. NAME.in, NAME.out and NAME.err beside it play the
parts of those blocks, except that without NAME.out any output will do. One with no `main` is only checked.
A program must fail if, and only if, its expected errors hold "error:".
"""
import difflib
import re
import shlex
import shutil
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Iterator

import lit.Test

FENCED_BLOCK = re.compile(r"^ *```+([^`\n]*)\n(.*?)^ *```+ *$", re.MULTILINE | re.DOTALL)
SECONDS = 300


@dataclass
class Program:
    arguments: list[str]
    files: dict[str, str] = field(default_factory=dict)
    folder: Path | None = None  # Its contents are copied beside the files.
    streams: dict[str, str] = field(default_factory=dict)


def programs_of_page(page: Path) -> Iterator[tuple[int, Program]]:
    """Each with its line. Later blocks still add to a program's streams."""
    text = page.read_text()
    files: dict[str, str] = {}
    program = None
    for block in FENCED_BLOCK.finditer(text):
        language, *words = shlex.split(block[1]) or [""]
        marks = dict(word.partition("=")[::2] for word in words)
        indent = block[0][:block[0].index("`")]
        body = re.sub(f"^{indent}", "", block[2], flags=re.MULTILINE)
        if "file" in marks:
            files[marks["file"]] = body
        elif language == "elapse" and "fragment" in marks:
            program = None
        elif language == "elapse":
            name = marks.get("as", "model.sim")
            arguments = ["run", name, *shlex.split(marks.get("args", ""))]
            program = Program(arguments, {**files, name: body}, streams={"output": ""})
            yield text.count("\n", 0, block.start()) + 1, program
        elif language in ("input", "output", "errors"):
            if program is None:
                raise ValueError(f"{page}: an {language} block follows no program")
            program.streams[language] = body


def program_of_example(source: Path) -> Program:
    has_main = re.search(r"^\s*main\b", source.read_text(), re.MULTILINE | re.IGNORECASE)
    program = Program(["run" if has_main else "check", source.name], folder=source.parent)
    for stream, suffix in (("input", ".in"), ("output", ".out"), ("errors", ".err")):
        if source.with_suffix(suffix).exists():
            program.streams[stream] = source.with_suffix(suffix).read_text()
    return program


def find_programs(root: Path) -> dict[str, Program]:
    programs: dict[str, Program] = {}
    for page in sorted([*root.glob("README.md"), *root.glob("docs/**/*.md")]):
        programs |= {f"{page.relative_to(root)}:{line}": program for line, program in programs_of_page(page)}
    for source in sorted([*root.glob("examples/*.sim"), *root.glob("examples/*/main.sim")]):
        programs[str(source.relative_to(root))] = program_of_example(source)
    return programs


def difference(stream: str, expected: str, actual: str) -> list[str]:
    wanted, got = ([line.rstrip() for line in text.rstrip().splitlines()] for text in (expected, actual))
    return list(difflib.unified_diff(wanted, got, f"documented {stream}", f"actual {stream}", lineterm=""))


def faults_of(program: Program, elapse: Path, environment: dict[str, str]) -> list[str]:
    with tempfile.TemporaryDirectory() as scratch:
        if program.folder:
            shutil.copytree(program.folder, scratch, dirs_exist_ok=True)
        for name, text in program.files.items():
            Path(scratch, name).parent.mkdir(parents=True, exist_ok=True)
            Path(scratch, name).write_text(text)
        result = subprocess.run([str(elapse), *program.arguments], cwd=scratch, env=environment, timeout=SECONDS,
                                input=program.streams.get("input", ""), capture_output=True, text=True)
    errors = program.streams.get("errors", "")
    faults = difference("errors", errors, result.stderr)
    faults += difference("output", program.streams.get("output", result.stdout), result.stdout)
    if result.returncode not in ((1, 3) if "error:" in errors else (0,)):
        faults.append(f"the exit status is {result.returncode}")
    return faults


class Format:
    def __init__(self, root: Path, elapse: Path) -> None:
        self.programs = find_programs(root)
        self.elapse = elapse

    def getTestsInDirectory(self, suite: Any, path: tuple[str, ...], _: Any, config: Any) -> Iterator[Any]:
        if not path:
            yield from (lit.Test.Test(suite, (name,), config) for name in self.programs)

    def execute(self, test: Any, _: Any) -> Any:
        faults = faults_of(self.programs[test.path_in_suite[0]], self.elapse, test.config.environment)
        return lit.Test.Result(lit.Test.FAIL if faults else lit.Test.PASS, "\n".join(faults))
