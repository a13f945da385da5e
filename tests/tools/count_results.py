"""Prints "N passed, N failed" for the JSON results of lit. Usage: count_results.py RESULTS"""
import json
import sys
from pathlib import Path

if __name__ == "__main__":
    codes = [test["code"] for test in json.loads(Path(sys.argv[1]).read_text())["tests"]]
    ran = [code for code in codes if code not in ("UNSUPPORTED", "SKIPPED", "EXCLUDED")]
    print(f"{ran.count('PASS')} passed, {len(ran) - ran.count('PASS')} failed")
