"""Whose definitions run, and what becomes of those that misbehave."""
import re
from pathlib import Path

from editing import SWAP, EditingTest

WRITES = 'open unit 1 for output, name is "ran.txt"  write as "ran", / using unit 1  close unit 1'


def model_running(body: str, declarations: str = "") -> str:
    return f"""preamble
   normally mode is undefined
{declarations}
   statement try it
   definition
      {body}
   end
end
main
   try it
   try it
end
"""


class Trust(EditingTest):
    def has_run(self) -> bool:
        return any(self.folder.rglob("ran.txt")) or Path("ran.txt").exists()

    def test_only_in_a_trusted_folder(self) -> None:
        self.start("--trust", str(self.folder / "mine"), trusts=False)
        for name in ("model.sim", "mine too/model.sim"):
            self.assertEqual(self.ids(self.open(self.save(name, model_running(WRITES)))), ["untrusted"])
        self.assertFalse(self.has_run())
        self.assertEqual(self.ids(self.open(self.save("mine/deep/model.sim", model_running(WRITES)))), [])
        self.assertTrue(self.has_run())

    def test_untrusted_is_still_useful(self) -> None:
        self.start(trusts=False)
        self.client.edit(self.model, f"""preamble importing the Resources subsystem
   normally mode is undefined
   define Crane as a resource
   define Low, High as integer variables
   macro twice #Value definition expand 2 * #Value endexpand end
{SWAP}end
main
   acquire Crane waiting at most twice 2 hours
   failing that
      swap Low with High
   endacquire
   acquire Low
end
routine Other
   list Hihg
end
""")
        self.assertCountEqual(self.ids(self.model), ["untrusted", "diagnosed-error", "unknown-name"])
        self.assertIn("statement swap", self.hover("Low |with"))
        self.assertIn("integer", self.hover("with |High"))

    def test_what_a_withheld_declaration_declares_is_not_missed(self) -> None:
        self.save("gauges.sim", """public preamble for the Gauges subsystem
   declaration gauge #Name:name
   definition
      expand
         define #Name as a text variable
         statement polish it definition end
      endexpand
   end
   gauge Depth
end
""")
        text = 'preamble importing the Gauges subsystem\nend\nmain\n   Depth = "deep"\n   polish it\nend\n'
        for trusts, expected in [(False, ["untrusted"]), (True, [])]:
            self.start(trusts=trusts)
            self.client.edit(self.model, text)
            self.assertEqual(self.ids(self.model), expected)

    def test_a_trusted_definition_cannot_reach_untrusted_code(self) -> None:
        self.save("mine/tools.sim", """public preamble for the Tools subsystem importing the Helper subsystem
   statement try it definition call Help end
end
""")
        self.save("helper.sim", f"""public preamble for the Helper subsystem
   define Help as a routine
end
routine Help {WRITES} end
""")
        self.start("--trust", str(self.folder / "mine"), "-I", str(self.folder / "mine"), "-I", str(self.folder),
                   trusts=False)
        self.client.edit(self.model, "preamble importing the Tools subsystem\nend\nmain\n   try it\nend\n")
        self.assertEqual(self.ids(self.model), ["untrusted"])
        self.assertFalse(self.has_run())

    def test_misbehaving_bodies(self) -> None:
        self.start("--definition-time", "1")
        for body, declarations, expected in [
                ('write as "Content-Length: 2", /, /, "{}", /', "", set()),
                ('call Puts("stray")', 'define Puts as a foreign routine given a text argument named "puts"', set()),
                ("define N as an integer variable  read N", "", {"definition-failed"}),
                ("while 1 = 1 do loop", "", {"definition-time-limit"}),
                ("call Crash", 'define Crash as a foreign routine named "abort"', {"definition-crashed"}),
                ("call Quit(0)", 'define Quit as a foreign routine given an integer4 argument named "_exit"',
                 {"check-failed"}),
                ("", "", set())]:
            self.client.edit(self.model, model_running(body, declarations))
            self.assertEqual(set(self.ids(self.model)), expected, body)

    def test_an_edit_overtakes_an_endless_body(self) -> None:
        self.start("--definition-time", "1000")
        self.client.edit(self.model, model_running("while 1 = 1 do loop"))
        question = {"textDocument": {"uri": self.model.as_uri()}}
        self.client.notify("$/cancelRequest", {"id": self.client.send("textDocument/documentSymbol", question)})
        self.assertEqual(self.client.response()["error"]["code"], -32800)
        self.client.send("textDocument/documentSymbol", question)
        self.client.edit(self.model, model_running(""))
        self.assertEqual(self.client.response()["error"]["code"], -32801)
        self.assertEqual(self.ids(self.model), [])

    def test_the_server_keeps_nothing_of_a_check(self) -> None:
        def kilobytes_after(edits: int) -> int:
            for number in range(edits):
                self.client.edit(self.model, model_running(
                    "define Heap as a 1-dimensional integer array  define I as an integer variable  "
                    f"reserve Heap as 500000  for I = 1 to 500000  Heap(I) = {number}"))
                self.assertEqual(self.ids(self.model), [])
            status = Path(f"/proc/{self.client.process.pid}/status").read_text()
            return int(re.findall(r"VmRSS:\s*(\d+)", status)[0])

        self.start()
        before = kilobytes_after(3)
        self.assertLess(kilobytes_after(10) - before, 4000)  # What one use of the body fills.
