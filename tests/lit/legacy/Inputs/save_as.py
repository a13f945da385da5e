"""Saves the named files again in a folder as-FORM for each form, with an order in which to give the sources."""
import itertools
import sys
from pathlib import Path
from typing import Callable


def cards(name: str, text: str) -> str:
    if not name.endswith(".sim"):
        return text
    # The first two cards come before `last column` takes effect.
    plain = 2 if name == "preamble.sim" else 0
    return "".join(f"{line}\n" if n < plain else f"{line:72}{n:08}\n" for n, line in enumerate(text.splitlines()))


FORMS: dict[str, Callable[[str, str], bytes]] = {
    "marked": lambda _, text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "utf-16": lambda _, text: text.encode("utf-16"),
    "dos": lambda _, text: text.replace("\n", "\r\n").encode("cp1252") + b"\x1a",
    "tabs": lambda _, text: ("\f" + text.replace("   ", "\t").rstrip()).encode("latin-1"),
    "pasted": lambda _, text: text.replace(" AND ", "\u00a0AND ").replace("''", "\u2019\u2019").encode(),
    "cards": lambda name, text: cards(name, text).encode(),
}

names = sys.argv[1:]
orders = itertools.cycle(itertools.permutations(name for name in names if name.endswith(".sim")))
for (form, save), order in zip(FORMS.items(), orders):
    folder = Path(f"as-{form}")
    folder.mkdir()
    (folder / "order").write_text(" ".join(order))
    for name in names:
        (folder / name).write_bytes(save(name, Path(name).read_text(encoding="utf-8")))
