"""Malformed messages, and positions."""
import subprocess

from editing import EditingTest
from lsp_client import Client, Json, position_in

ACCENTED = ("\ufeffpreamble\r\n\tnormally mode is undefined\r\n\tdefine Größe as an integer variable\r\nend\r\n"
            "main\r\n\twrite as \"🚢é\", /\tGröße = Grösse ''🚢'' + Größe\r\nend\r\n")


class Messages(EditingTest):
    def assert_refused(self, code: int, serial: int | None = None) -> None:
        response = self.client.response()
        self.assertEqual((response["id"], response["error"]["code"]), (serial, code))

    def test_malformed_bodies(self) -> None:
        self.start()
        for body, code in [(b"{", -32700), (b"", -32700), (b'"\xff"', -32700), (b"[" * 500_000, -32700),
                           (b"[]", -32600), (b"7", -32600), (b'{"jsonrpc": "2.0"}', -32600),
                           (b'{"jsonrpc": "2.0", "id": {}, "method": "shutdown"}', -32600)]:
            self.client.write_body(body)
            self.assert_refused(code)
        self.client.write_body(b'{"jsonrpc": "2.0", "id": 5, "method": 3}')
        self.assert_refused(-32600, 5)

    def test_malformed_frames(self) -> None:
        self.start()
        for frame in [b"Content-Length: many\r\n\r\n{}", b"Content-Length: -1\r\n\r\n{}", b"hello\r\n\r\n",
                      b"Content-Length: 99999999999999\r\n\r\n{}", b'Content-Length: 3\r\n\r\n{"a": 1}',
                      b"Content-Length: 9\r\n\r\n{}", b"Content-Length: 40\r\n\r\n{}"]:
            self.client.write(frame)
            serial = self.client.send("nothing", None)
            self.assert_refused(-32700)
            self.assert_refused(-32601, serial)

    def test_wrong_parameters(self) -> None:
        self.start()
        self.client.edit(self.model, "main\nend\n")
        document = {"uri": self.model.as_uri()}
        wrong: list[Json] = [None, [], {"textDocument": 1}, {"textDocument": {"uri": "file:///closed.sim"}},
                             {"textDocument": document}, {"textDocument": document, "position": {"line": "1"}},
                             {"textDocument": document, "position": {"line": -1, "character": 0}}]
        for params in wrong:
            self.assert_refused(-32602, self.client.send("textDocument/hover", params))
        far = {"textDocument": document, "position": {"line": 2 ** 40, "character": 2 ** 40}}
        self.assertIsNone(self.client.request("textDocument/hover", far))
        self.assertIn("items", self.client.request("textDocument/completion", far))
        self.client.notify("textDocument/didChange", {"textDocument": {**document, "version": 9},
                                                      "contentChanges": [{"text": "mian"}, {"range": 1}]})
        self.client.notify("$/unknown", None)
        self.assertEqual(self.ids(self.model), [])
        self.assertEqual(self.client.log, ["textDocument/didChange: `start` must be given"])

    def test_the_order_of_a_session(self) -> None:
        self.client = Client("elapse", "--stdio")
        self.assert_refused(-32002, self.client.send("shutdown", None))
        self.client.initialize(self.folder)
        self.assert_refused(-32600, self.client.send("initialize", {}))
        self.client.request("shutdown", None)
        self.assert_refused(-32600, self.client.send("textDocument/hover", {}))
        self.client.process.communicate()
        self.assertEqual(self.client.process.returncode, 0)
        self.assertEqual(subprocess.run(["elapse", "lsp"], input=b"Content-Len", check=False).returncode, 1)

    def test_positions_are_in_utf_16_units(self) -> None:
        self.start()
        for text in (ACCENTED, ACCENTED.replace("\r\n", "\r")):
            self.client.edit(self.model, text)
            wrong = {"start": position_in(text, "|Grösse"), "end": position_in(text, "Grösse|")}
            self.assertEqual(wrong["start"], {"line": 5, "character": 27})
            self.assertEqual([one["range"] for one in self.client.diagnostics(self.model)], [wrong])
            self.assert_places([self.client.ask("definition", self.model, "+ |Größe")], (self.model, "|Größe as"))
            self.assertLessEqual({("preamble", "keyword"), ('"🚢é"', "string"), ("''🚢'' ", "comment")},
                                 set(self.tokens()))
            self.client.notify("textDocument/didChange", {"textDocument": {"uri": self.model.as_uri(), "version": 99},
                                                          "contentChanges": [{"range": wrong, "text": "1"}]})
            self.assertEqual(self.ids(self.model), [])

    def test_a_document_that_is_no_file(self) -> None:
        self.start()
        self.client.notify("textDocument/didOpen", {"textDocument": {"uri": "untitled:One", "version": 1,
                                                                     "text": "main\n   if 1 = 1\nend\n"}})
        published = self.client.read()["params"]
        self.assertEqual((published["uri"], published["diagnostics"][0]["range"]["start"]["line"]), ("untitled:One", 1))
