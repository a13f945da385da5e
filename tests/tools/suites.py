"""What the three lit suites share. `-Dbuild=FOLDER` chooses the build to test."""
import os
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
LLVM_TOOLS = "/usr/lib/llvm-19/bin"


def configure(config: Any, lit_config: Any, name: str) -> Path:
    """Fills in the common settings, and returns the build folder."""
    build = (ROOT / str(lit_config.params.get("build", "build"))).resolve()
    config.name = name
    config.test_exec_root = str(build / "tests" / name)
    os.makedirs(config.test_exec_root, exist_ok=True)
    config.environment["ELAPSE_CACHE"] = str(build / "tests" / "cache")
    config.environment["ELAPSE_DEBUG"] = "1"
    folders = [build / "bin", ROOT / "tests" / "tools", LLVM_TOOLS, config.environment["PATH"]]
    config.environment["PATH"] = os.pathsep.join(map(str, folders))
    # A sanitizer's finding must not pass for one of the statuses that tests expect.
    # The usual quarantine of freed memory would hide a model's own use from the tests that weigh it.
    config.environment["ASAN_OPTIONS"] = ("exitcode=99:allocator_may_return_null=1:detect_stack_use_after_return=0"
                                          ":quarantine_size_mb=32")
    config.environment["UBSAN_OPTIONS"] = "exitcode=99:print_stacktrace=1"
    if "ELAPSE_SANITIZE:BOOL=ON" in (build / "CMakeCache.txt").read_text():
        config.available_features.add("sanitizers")
    return build
