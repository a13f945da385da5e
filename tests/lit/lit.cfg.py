"""Programs with their expected behaviour. RUN lines are bash, and may use:

    %elapse               the compiler under test
    %python               the interpreter
    %cc, %host_flags      a strict C compiler, and what a program needs to load a model of this build
    %root, %build         the checkout, and the build folder
    exits N COMMAND...    succeeds if COMMAND ends with the status N
    FileCheck, not, count, split-file

A folder named Inputs holds no tests.
"""
import shlex
import sys
from pathlib import Path

import lit.formats

sys.path.append(str(Path(__file__).resolve().parents[1] / "tools"))
import suites  # noqa: E402

build = suites.configure(config, lit_config, "lit")
config.test_format = lit.formats.ShTest(execute_external=True)
config.test_source_root = str(Path(__file__).resolve().parent)
config.suffixes = [".sim", ".test"]
config.excludes = ["Inputs"]
config.environment["PYTHONPATH"] = str(suites.ROOT / "tests" / "tools")
host_flags = "-fsanitize=address,undefined" if "sanitizers" in config.available_features else ""
config.substitutions += [
    ("%cc", "clang-19 -std=c11 -Wall -Wextra -pedantic -Werror"),
    ("%host_flags", host_flags),
    ("%elapse", shlex.quote(str(build / "bin" / "elapse"))),
    ("%python", shlex.quote(sys.executable)),
    ("%root", shlex.quote(str(suites.ROOT))),
    ("%build", shlex.quote(str(build))),
]
