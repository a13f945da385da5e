"""The GoogleTest programs."""
import sys
from pathlib import Path

import lit.formats

sys.path.append(str(Path(__file__).resolve().parents[1] / "tools"))
import suites  # noqa: E402

suites.configure(config, lit_config, "unit")
config.test_format = lit.formats.GoogleTest(".", "_test")
config.test_source_root = config.test_exec_root
