"""Runs the queueing examples, and compares their mean results with the exact values."""
import csv
import statistics
import subprocess
import sys

REPLICATIONS = 20
STANDARD_ERRORS = 4


def queue_lengths(servers: int, arrival: float, service: float, abandonment: float) -> tuple[float, float]:
    """The mean numbers waiting and in service, from the balance equations of the birth-death chain."""
    weights = [1.0]
    for n in range(1, 2000):
        weights.append(weights[-1] * arrival / (min(n, servers) * service + max(n - servers, 0) * abandonment))
    total = sum(weights)
    return (sum(max(n - servers, 0) * weight for n, weight in enumerate(weights)) / total,
            sum(min(n, servers) * weight for n, weight in enumerate(weights)) / total)


def bank(tellers: int, arrival: float, service: float) -> dict[str, float]:
    waiting, busy = queue_lengths(tellers, arrival, service, 0)
    return {"mean_wait": waiting / arrival, "utilisation": busy / tellers}


def call_centre(agents: int, arrival: float, service: float, patience: float) -> dict[str, float]:
    return {"abandoned": queue_lengths(agents, arrival, service, 1 / patience)[0] / patience / arrival}


def emergency(urgent: float, routine: float, service: float) -> dict[str, float]:
    urgent_stay = 1 / (service - urgent)
    return {"urgent_stay": urgent_stay, "routine_stay": urgent_stay / (1 - (urgent + routine) / service)}


CASES: list[tuple[str, dict[str, float], dict[str, float]]] = [
    ("bank", {"Tellers": 3, "Arrival_Rate": 4, "Service_Rate": 2, "Customers": 30000}, bank(3, 4, 2)),
    ("call-centre", {"Agents": 3, "Arrival_Rate": 7, "Service_Rate": 2, "Mean_Patience": 0.4, "Calls": 30000},
     call_centre(3, 7, 2, 0.4)),
    ("emergency", {"Urgent_Rate": 1, "Routine_Rate": 0.8, "Service_Rate": 3, "Patients": 30000}, emergency(1, 0.8, 3)),
]


def main(elapse: str, examples: str, table: str) -> None:
    for name, parameters, exact in CASES:
        settings = [f"--set={key}={value}" for key, value in parameters.items()]
        subprocess.run([elapse, "run", f"{examples}/{name}.sim", *settings, f"--replications={REPLICATIONS}",
                        f"--csv={table}"], check=True, stdout=subprocess.DEVNULL)
        with open(table, newline="") as file:
            rows = list(csv.DictReader(file))
        for result, expected in exact.items():
            values = [float(row[result]) for row in rows]
            mean, error = statistics.mean(values), statistics.stdev(values) / REPLICATIONS**0.5
            print(f"{name} {result}: {mean:.4f} +- {error:.4f}, exactly {expected:.4f}")
            if abs(mean - expected) > STANDARD_ERRORS * error or error > 0.02 * expected:
                sys.exit(f"{result} of {name} disagrees with theory")


if __name__ == "__main__":
    main(*sys.argv[1:])
