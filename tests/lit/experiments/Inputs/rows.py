"""Reads an experiment's CSV file for the checks beside this one."""
import csv
import math
import statistics

# From the published tables, for 95% on both sides.
STUDENT_T = {4: 2.776445, 9: 2.262157, 19: 2.093024}


def read(path: str) -> list[dict[str, str]]:
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def interval(values: list[float]) -> tuple[float, float, float]:
    mean = statistics.fmean(values)
    half = STUDENT_T[len(values) - 1] * statistics.stdev(values) / math.sqrt(len(values))
    return mean, mean - half, mean + half
