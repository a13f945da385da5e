"""Prints a timeline's slices as "group track depth from to name", and fails unless they nest and keep time order."""
import json
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

MICROSECONDS = 1e6

groups: dict[int, str] = {}
begun: defaultdict[tuple[int, int], list[Any]] = defaultdict(list)
slices = []
latest = 0.0
for event in json.loads(Path(sys.argv[1]).read_text()):
    assert event["ts"] >= latest, event
    latest = event["ts"]
    stack = begun[event["pid"], event["tid"]]
    if event["name"] == "process_name":
        groups[event["pid"]] = event["args"]["name"]
    elif event["ph"] == "B":
        stack.append(event)
    elif event["ph"] == "E":
        start = stack.pop()
        assert start["name"] == event["name"], event
        slices.append((groups[event["pid"]], event["tid"], start["ts"] / MICROSECONDS, len(stack),
                       event["ts"] / MICROSECONDS, event["name"], " | ".join((start["args"] | event["args"]).values())))
assert not any(begun.values()), begun
for group, track, start_time, depth, end_time, name, details in sorted(slices):
    print(f"{group} {track} {depth} {start_time:g} {end_time:g} {name} | {details}")
