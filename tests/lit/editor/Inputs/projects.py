"""Programs of several files, some of them unsaved."""
from editing import EditingTest

PORT = """public preamble for the Port subsystem
   define Berths as an integer variable
   define Dock as a routine given an integer argument
end
"""
DOCK = "implementation for the Port subsystem\nroutine Dock given Size\n   add Size to Berths\nend\n"
USER = ("preamble importing the Port subsystem\n   normally mode is undefined\nend\n"
        "main\n   Berths = 2\n   call Dock(1)\nend\n")


class Projects(EditingTest):
    def setUp(self) -> None:
        super().setUp()
        self.start("-I", str(self.folder / "shelf"))

    def test_an_unsaved_import_wins_until_it_is_closed(self) -> None:
        port = self.open(self.save("port.sim", PORT + DOCK))
        self.client.edit(self.model, USER)
        self.assertEqual(self.ids(self.model), [])
        self.client.edit(port, (PORT + DOCK).replace("Berths", "Quays"))
        while not self.client.published[self.model.as_uri()]["diagnostics"]:
            self.client.read()  # The importer is checked again unasked.
        self.assertEqual(self.ids(self.model), ["unknown-name"])
        self.client.notify("textDocument/didClose", {"textDocument": {"uri": port.as_uri()}})
        self.assertEqual(self.ids(self.model), [])

    def test_an_import_that_was_never_saved(self) -> None:
        self.client.edit(self.model, USER)
        self.assertEqual(self.ids(self.model), ["subsystem-missing"])
        self.client.edit(self.folder / "port.sim", PORT + DOCK)
        self.assertEqual(self.ids(self.model), [])

    def test_errors_of_a_closed_import_come_and_go(self) -> None:
        port = self.save("shelf/port.sim", PORT + DOCK.replace("add Size", "add \"six\""))
        self.client.edit(self.model, USER)
        self.assertEqual(self.ids(self.model), ["faulty-import"])
        self.assertEqual(len(self.client.published[port.as_uri()]["diagnostics"]), 1)
        port.write_text(PORT + DOCK)
        self.client.notify("workspace/didChangeWatchedFiles", {"changes": []})
        self.assertEqual(self.ids(self.model), [])
        self.assertEqual(self.client.published[port.as_uri()]["diagnostics"], [])

    def test_a_subsystem_in_several_files(self) -> None:
        port, dock = self.save("port.sim", PORT), self.save("docking.sim", DOCK)
        self.save("old.sim", PORT.replace("Berths", "Quays"))
        for path in (self.save("model.sim", USER), port, dock):
            self.assertEqual(self.ids(self.open(path)), [])
        self.assert_places([self.client.ask("definition", self.model, "call |Dock")], (dock, "routine |Dock"))

    def test_references_reach_importers_that_are_not_open(self) -> None:
        port = self.open(self.save("shelf/port.sim", PORT + DOCK))
        first, second = self.save("model.sim", USER), self.save("trials/other.sim", USER)
        self.save("unrelated.sim", "main\n   Berths = 2\nend\n")
        self.assert_places(self.client.ask("references", port, "define |Berths", context={"includeDeclaration": False}),
                           (port, "to |Berths"), (first, "|Berths"), (second, "|Berths"))

    def test_an_old_program_among_others(self) -> None:
        preamble = self.save("PREAMBLE.SIM", "preamble\n normally mode is undefined\n event notices include Arrival\n"
                                             " define Served as an integer variable\nend\n")
        parts = [self.save("arrival.sim", "event Arrival\n add 1 to Served\n call Summary\nend\n"),
                 self.save("summary.sim", "routine Summary\n go to Last\n'Last' list Served\nend\n"),
                 self.save("main.sim", "main\n schedule an Arrival now\n start simulation\nend\n")]
        other = self.save("hello.sim", "preamble\n normally mode is undefined\nend\nmain\n list Served\nend\n")
        for path in (*parts, preamble):
            self.assertEqual(self.ids(self.open(path)), [], path)
        self.assertEqual(self.ids(self.open(other)), ["unknown-name"])
        self.assert_places([self.client.ask("definition", parts[1], "|Served")], (preamble, "|Served"))
        self.assert_places([self.client.ask("definition", parts[1], "to |Last")], (parts[1], "|'Last'"))
        self.assert_places([self.client.ask("definition", parts[2], "|Arrival")], (parts[0], "|Arrival"))

    def test_mistakes_of_the_whole_program(self) -> None:
        self.client.edit(self.model, "preamble\n define Missing as a routine\nend\nmain\n call Missing\nend\n")
        self.assertIn("`Missing`", self.client.diagnostics(self.model)[0]["message"])
