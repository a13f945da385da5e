"""Navigation, hover, the outline, completion and highlighting."""
from editing import SWAP, EditingTest
from lsp_client import Json, path_of, position_in

HARBOUR = f"""preamble importing the Resources subsystem
   normally mode is undefined
   begin class Ship
      every Ship has a Length, a Sail process method and a Fee method, and belongs to a Queue
      define Length as a double variable  '' In metres.
      define Fee as a double method given an integer argument
   end
   begin class Tanker
      every Tanker is a Ship and overrides the Fee
   end
   begin class Quay
      every Quay has a Length
      the class owns a Ship'Queue
      define Length as an integer variable
   end
   define Crane as a resource
{SWAP}end

process method Ship'Sail
   acquire Crane waiting at most 2 hours
   failing that
      return
   endacquire
   wait Length hours
   give back Crane
end

method Ship'Fee given Days
   return with Days * Length
end

method Tanker'Fee given Nights
   return with 9 * Nights
end

main
   define Boat, Other as Ship reference variables
   define Pier as a Quay reference variable
   define With as a text variable
   create Boat  create Pier
   Length(Boat) = sqrt.f(Length(Pier))
   swap Boat with Other
   file Other in Quay'Queue
   With = "x"
   list Fee(Other)(2), Quay'n.Queue
end
"""


class Features(EditingTest):
    def setUp(self) -> None:
        super().setUp()
        self.start()
        self.client.edit(self.model, HARBOUR)

    def references(self, marked: str, declaration: bool = True) -> Json:
        return self.client.ask("references", self.model, marked, context={"includeDeclaration": declaration})

    def completions(self, marked: str) -> dict[str, Json]:
        return {item["label"]: item for item in self.client.ask("completion", self.model, marked)["items"]}

    def test_hover_gives_modes(self) -> None:
        self.assertEqual(self.ids(self.model), [])
        for marked, shown in [
                ("|Length(Boat)", "define Length as a double variable\n```\n\nAttribute of Ship"),
                ("|Length(Pier)", "define Length as an integer variable\n```\n\nAttribute of Quay"),
                ("swap |Boat", "define Boat as a Ship reference variable"),
                ("|Days * Length", "define Days as an integer variable\n```\n\nArgument"),
                ("list |Fee", "method Ship'Fee given Days as an integer returning a double"),
                ("|sqrt.f", "function sqrt.f given a double returning a double"),
                ("in Quay'|Queue", "fifo set of Ship"),
                ("Boat |with", "statement swap #Left:variable with #Right:variable\n```\n\nExchanges two \\*values"),
                ("|endacquire", "From the Resources subsystem")]:
            self.assertIn(shown, self.hover(marked))
        self.assertIsNone(self.client.ask("hover", self.model, "|create Boat"))

    def test_definition(self) -> None:
        for marked, target in [("|Length(Pier)", "Quay has a |Length"), ("wait |Length", "Ship has a |Length"),
                               ("list |Fee", "method Ship'|Fee"), ("method Ship'|Fee", "a |Fee method"),
                               ("Boat wi|th", "statement |swap"), ("give back |Crane", "define |Crane"),
                               ("Held = #|Left", "swap #|Left"), ("Boat with Other|", "Boat, |Other")]:
            self.assert_places([self.client.ask("definition", self.model, marked)], (self.model, target))

    def test_definition_in_the_standard_library(self) -> None:
        for marked, start in [("at |most", "acquire "), ("the |Resources", "public preamble for the Resources")]:
            found = self.client.ask("definition", self.model, marked)
            line = path_of(found["uri"]).read_text().splitlines()[found["range"]["start"]["line"]]
            self.assertTrue(line[found["range"]["start"]["character"]:].startswith(start), line)

    def test_references(self) -> None:
        for marked, declaration, expected in [
                ("wait |Length", True, ["Ship has a |Length", "define |Length as a double", "wait |Length",
                                        "* |Length", "|Length(Boat)"]),
                ("list |Fee", False, ["define |Fee", "list |Fee"]),
                ("to a |Queue", True, ["to a |Queue", "Ship'|Queue", "in Quay'|Queue", "|n.Queue"]),
                ("|swap Boat", True, ["statement |swap", "|swap Boat"]),
                ("|With =", True, ["define |With", "|With ="])]:
            self.assert_places(self.references(marked, declaration), *((self.model, one) for one in expected))

    def test_outline(self) -> None:
        def names(symbols: Json) -> Json:
            return [{one["name"]: names(one["children"])} if one["children"] else one["name"] for one in symbols]

        self.assertEqual(names(self.client.ask("documentSymbol", self.model)), [
            {"preamble": [{"Ship": ["Length", "Sail", "Fee", "Queue"]}, {"Tanker": ["Fee"]},
                          {"Quay": ["Length", "Queue"]}, "Crane", "swap"]},
            "Ship'Sail", "Ship'Fee", "Tanker'Fee", "main"])

    def test_the_outline_has_only_what_was_written(self) -> None:
        self.client.edit(self.model, "preamble\n   resources include Berth\nend\n")
        self.assertEqual([one["name"] for one in self.client.ask("documentSymbol", self.model)[0]["children"]],
                         ["Berth"])

    def test_highlighting_tells_words_from_names(self) -> None:
        tokens = self.tokens()
        for word in ("swap", "with", "acquire", "waiting", "most", "failing", "endacquire", "back", "create", "a"):
            self.assertEqual({kind for text, kind in tokens if text == word}, {"keyword"}, word)
        for token in [("With", "variable"), ("Length", "property"), ("Ship", "class"), ("Days", "parameter"),
                      ("Fee", "method"), ("sqrt.f", "function"), ("Resources", "namespace"), ("9", "number"),
                      ('"x"', "string"), ("'' In metres.", "comment"), ("Queue", "struct")]:
            self.assertEqual({one for one in tokens if one[0] == token[0]}, {token})

    def test_completion(self) -> None:
        offered = self.completions('   |With = "x"')
        self.assertEqual(offered["swap Left with Right"]["textEdit"]["newText"], "swap ${1:Left} with ${2:Right}")
        self.assertLessEqual({"acquire Pool", "Boat", "Crane", "schedule", "time.v"}, set(offered))
        self.assertFalse({"Days", "Held", "tally"} & set(offered))
        self.assertIn("tally", self.completions("   |define Crane"))
        self.assertNotIn("swap Left with Right", self.completions("   |define Crane"))
        self.assertLessEqual({"Length", "Sail", "Fee"}, set(self.completions("method Tanker'|")))
        self.assertNotIn("Crane", self.completions("method Tanker'|"))
        self.assertIn("continuous", self.completions("importing the |"))
        self.assertIn("before", self.completions("file Other |in"))
        self.assertEqual(self.completions("In met|res"), {})
        self.assertEqual(self.completions("= sqrt.|f")["sqrt.f"]["textEdit"]["range"]["start"],
                         position_in(HARBOUR, "|sqrt.f"))

    def test_unfinished_source(self) -> None:
        start = HARBOUR[:HARBOUR.index("   Length(Boat) =")].replace("the Resources", "the Resources and Absent")
        self.client.edit(self.model, start + "   if Boat <> \n      swap Other wi\n      Pi")
        self.assertIn("subsystem-missing", self.ids(self.model))
        self.assertIn("Ship reference", self.hover("if |Boat"))
        self.assertIn("statement swap", self.hover("|swap Other"))
        self.assertIn("with", self.completions("Other wi|"))
        self.assertIn("Pier", self.completions("      Pi|"))
        self.assertEqual(self.client.ask("documentSymbol", self.model)[-1]["name"], "main")

    def test_every_stage_of_typing(self) -> None:
        plain = HARBOUR.replace(" importing the Resources subsystem", "").replace("swap Boat", "Boat")
        for length in range(0, len(plain), 97):
            self.client.edit(self.model, plain[:length])
            self.assertNotIn("check-failed", self.ids(self.model))
            for method in ("completion", "documentSymbol", "semanticTokens/full"):
                self.assertIsNotNone(self.client.ask(method, self.model, plain[:length] + "|"))
