"""The programs in README.md, docs/ and examples/."""
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "tools"))
import documented_programs  # noqa: E402
import suites  # noqa: E402

build = suites.configure(config, lit_config, "docs")
config.test_format = documented_programs.Format(suites.ROOT, build / "bin" / "elapse")
config.test_source_root = str(Path(__file__).resolve().parent)
