"""What an animation costs the model that writes it, and the browser that plays it."""
import os
import sys
from pathlib import Path

from measuring import HERE, peak_kilobytes, print_heading, print_row, run_once

sys.path.append(str(HERE.parent / "tools"))
from browser import chromium  # noqa: E402

FRAME = 1000 / 60
# The median milliseconds of showing each of the times. Reading a pixel makes the browser finish its painting.
MEASURE = """(p, times) => times.map((time) => {
  const start = performance.now();
  p.show(time);
  p.painter.front.context.getImageData(0, 0, 1, 1);
  return performance.now() - start;
}).sort((a, b) => a - b)[times.length >> 1]"""


def time_animation(elapse: str, scratch: Path) -> None:
    run_once(elapse, "build", HERE / "animated" / "traffic.sim", "-o", scratch / "traffic")
    print_heading("trace of 2,000 moving vans", "model's peak memory", "opening the page",
                  "a frame, in 60ths of a second", "a seek, likewise")
    start = Path.cwd()
    os.chdir(scratch)
    with chromium() as browser:
        for length in (500, 20_000):
            kilobytes = peak_kilobytes(scratch / "traffic", "--set", f"Length={length}")
            browser.open("traffic.html", f"?{length}#t=0")
            opening = browser.evaluate("player.then(() => performance.now())")
            frames = [200 + step / 2 for step in range(300)]
            seeks = [200 + (length - 200) * (step * 0.618 % 1) for step in range(100)]
            costs = [browser.evaluate(f"player.then((p) => ({MEASURE})(p, {times}))") for times in (frames, seeks)]
            print_row(f"{Path('traffic.trace').stat().st_size / 1e6:.0f} MB", f"{kilobytes / 1024:.1f} MB",
                      f"{opening / 1000:.1f} s", *(f"{cost / FRAME:.2f}" for cost in costs))
    os.chdir(start)
