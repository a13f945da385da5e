"""The model of examples/job-shop.sim, in hours. Prints its report as FileCheck patterns."""
import math
from dataclasses import dataclass
from statistics import fmean

from classic import draw

MACHINES = {"SAWS": 1, "LATHES": 3, "MILLS": 2, "GRINDERS": 2}
ROUTES = {"SHAFTS": [("SAWS", 0.5), ("LATHES", 2), ("GRINDERS", 1)],
          "GEARS": [("SAWS", 0.5), ("LATHES", 1.5), ("MILLS", 2.5), ("GRINDERS", 1.5)],
          "HOUSINGS": [("MILLS", 1.5), ("LATHES", 1)]}
WARM_UP, END = 20 * 8, 1020 * 8


@dataclass(eq=False)
class Job:
    product: str
    arrival: float
    promise: float
    step: int = 0
    finish: float = math.inf  # Infinite while it queues.


jobs: list[Job] = []
flows: dict[str, list[tuple[float, bool]]] = {product: [] for product in ROUTES}
samples: dict[str, list[tuple[float, int, int]]] = {group: [] for group in MACHINES}


def jobs_at(group: str, working: bool) -> list[Job]:
    return [job for job in jobs if ROUTES[job.product][job.step][0] == group and (job.finish < math.inf) == working]


def dispatch(group: str, now: float) -> None:
    if (queue := jobs_at(group, False)) and len(jobs_at(group, True)) < MACHINES[group]:
        job = min(queue, key=lambda job: job.promise)
        job.finish = now - ROUTES[job.product][job.step][1] / 2 * math.log(draw(3) * draw(3))


def enter(job: Job, now: float) -> None:
    job.finish = math.inf
    jobs.append(job)
    dispatch(ROUTES[job.product][job.step][0], now)


def finish(job: Job, now: float) -> None:
    jobs.remove(job)
    dispatch(ROUTES[job.product][job.step][0], now)
    job.step += 1
    if job.step < len(ROUTES[job.product]):
        enter(job, now)
    elif now > WARM_UP:
        flows[job.product].append((now - job.arrival, now > job.promise))


def run() -> None:
    now = arrival = 0.0
    while now < END:
        before, now = now, min(arrival, END, *(job.finish for job in jobs))
        if now > WARM_UP:
            for group, rows in samples.items():
                rows.append((now - max(before, WARM_UP), len(jobs_at(group, True)), len(jobs_at(group, False))))
        if now == arrival:
            arrival -= 0.75 * math.log(draw(1))
            product = list(ROUTES)[int(3 * draw(2))]
            enter(Job(product, now, now + 3 * sum(hours for _, hours in ROUTES[product])), now)
        elif now < END:
            finish(min(jobs, key=lambda job: job.finish), now)


run()
for name, spans in samples.items():
    busy, queued = (sum(span[0] * span[column] for span in spans) / (END - WARM_UP) for column in (1, 2))
    print(f"CHECK: {name} {MACHINES[name]} {busy / MACHINES[name]:.1%} {queued:.3f} {max(span[2] for span in spans)}")
for name, done in flows.items():
    print(f"CHECK: {name} {len(done)} {fmean(flow for flow, _ in done):.3f} {fmean(late for _, late in done):.1%}")
