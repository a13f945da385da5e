"""Whether workflows take time in proportion to the work."""
import random
from pathlib import Path

from measuring import EXAMPLES, HERE, peak_kilobytes, print_heading, print_row, run_once, timed

SMALL, LARGE = 25_000, 100_000


def random_project(tasks: int) -> str:
    draws = random.Random(1)
    rows = (f"t{task},{draws.randint(1, 9)}," + " ".join(f"t{draws.randrange(task)}" for _ in range(min(task, 3)))
            for task in range(tasks))
    return "task,duration,after\n" + "\n".join(rows) + "\n"


def time_workflows(elapse: str, scratch: Path) -> None:
    for source in (EXAMPLES / "project.sim", HERE / "workflow" / "subjects.sim"):
        run_once(elapse, "build", source, "-o", scratch / source.stem)
    for size in (SMALL, LARGE):
        (scratch / f"{size}.csv").write_text(random_project(size))
    print_heading("work", "time", f"relative to {SMALL:,}", "peak memory")
    for title, model, setting in (("CPM on {:,} tasks, reading included", "project", f"Tasks={scratch}/{{}}.csv"),
                                  ("{:,} subjects through 50 tasks", "subjects", "Subjects={}")):
        small, large = (timed(scratch / model, "--set", setting.format(size)).processor for size in (SMALL, LARGE))
        megabytes = peak_kilobytes(scratch / model, "--set", setting.format(LARGE)) / 1024
        print_row(title.format(LARGE), f"{large:.2f} s", f"{large / small:.1f}", f"{megabytes:.0f} MB")
