"""What the tests of the language server share. Each runs in a folder of its own."""
import tempfile
import unittest
from pathlib import Path

from lsp_client import Client, Json, position_in

SWAP = """   '' Exchanges two *values*.
   statement swap #Left:variable with #Right:variable
   definition
      expand
         define Held as a #(mode.f(Left)) variable
         Held = #Left  #Left = #Right  #Right = Held
      endexpand
   end
"""


class EditingTest(unittest.TestCase):
    maxDiff = None

    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(dir=".", prefix="é #")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()
        self.model = self.folder / "model.sim"

    def start(self, *options: str, trusts: bool = True) -> None:
        self.client = Client("elapse", *options, *(["--trust", str(self.folder)] if trusts else []))
        self.client.initialize(self.folder)
        self.addCleanup(lambda client: self.assertEqual(client.close(), 0), self.client)

    def save(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def open(self, path: Path) -> Path:
        self.client.edit(path, path.read_text())
        return path

    def ids(self, path: Path) -> list[str]:
        return [diagnostic["code"] for diagnostic in self.client.diagnostics(path)]

    def hover(self, marked: str) -> str:
        return str(self.client.ask("hover", self.model, marked)["contents"]["value"])

    def assert_places(self, locations: list[Json], *expected: tuple[Path, str]) -> None:
        """Each is a file, and a piece of it with `|` where the range starts."""
        self.assertCountEqual([(location["uri"], location["range"]["start"]) for location in locations],
                              [(path.as_uri(), position_in(self.client.texts.get(path) or path.read_text(), marked))
                               for path, marked in expected])

    def tokens(self) -> list[tuple[str, str]]:
        """The model's highlighted words, each with its type."""
        data = self.client.ask("semanticTokens/full", self.model)["data"]
        lines = [line.encode("utf-16-le") for line in self.client.texts[self.model].splitlines()]
        found, line, start = [], 0, 0
        for down, across, length, kind, _ in zip(*[iter(data)] * 5):
            line, start = line + down, across + (0 if down else start)
            found.append((lines[line][2 * start:2 * (start + length)].decode("utf-16-le"),
                          self.client.legend["tokenTypes"][kind]))
        return found
