"""Writes a program that prints every signed sum of ten terms, and what it should print."""
import itertools
from pathlib import Path

sums = [" ".join(f"{sign} ({2 ** index})" for index, sign in enumerate(signs))
        for signs in itertools.product("+-", repeat=10)] * 2
Path("shapes.sim").write_text("main\n" + "".join(f"   write 0 {text} as i 6, /\n" for text in sums) + "end\n")
Path("shapes.expected").write_text("".join(f"{eval(text):6}\n" for text in sums))
