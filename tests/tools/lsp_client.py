"""A small editor for `elapse lsp`, which can also send what no real editor would."""
import json
import subprocess
from pathlib import Path
from typing import Any
from urllib.parse import unquote

Json = Any
CAPABILITIES = {"textDocument": {"hover": {"contentFormat": ["markdown"]},
                                 "completion": {"completionItem": {"snippetSupport": True}},
                                 "documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}}


def path_of(uri: str) -> Path:
    return Path(unquote(uri.removeprefix("file://")))


def units(text: str) -> int:
    return len(text.encode("utf-16-le")) // 2


def position_in(text: str, marked: str) -> Json:
    """Of the `|` in `marked`, which is a piece of `text` with that put into it."""
    before = text[:text.index(marked.replace("|", "")) + marked.index("|")]
    lines = before.replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return {"line": len(lines) - 1, "character": units(lines[-1])}


class Client:
    def __init__(self, elapse: str, *options: str) -> None:
        self.process = subprocess.Popen([elapse, "lsp", *options], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.texts: dict[Path, str] = {}
        self.published: dict[str, Json] = {}
        self.log: list[str] = []
        self.serial = 0

    def write(self, data: bytes) -> None:
        assert self.process.stdin
        self.process.stdin.write(data)
        self.process.stdin.flush()

    def write_body(self, body: bytes) -> None:
        self.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))

    def notify(self, method: str, params: Json, **more: Json) -> None:
        self.write_body(json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode())

    def send(self, method: str, params: Json) -> int:
        self.serial += 1
        self.notify(method, params, id=self.serial)
        return self.serial

    def read(self) -> Json:
        """Strictly, so that a stray byte on the server's output fails the test."""
        assert self.process.stdout
        header = self.process.stdout.readline()
        assert header.startswith(b"Content-Length: ") and self.process.stdout.readline() == b"\r\n", header
        message = json.loads(self.process.stdout.read(int(header.split()[1])))
        if message.get("method") == "textDocument/publishDiagnostics":
            self.published[message["params"]["uri"]] = message["params"]
        elif message.get("method") == "window/logMessage":
            self.log.append(message["params"]["message"])
        return message

    def response(self) -> Json:
        while "method" in (message := self.read()):
            pass
        return message

    def request(self, method: str, params: Json) -> Json:
        serial = self.send(method, params)
        response = self.response()
        assert response["id"] == serial and "result" in response, response
        return response["result"]

    def initialize(self, root: Path) -> None:
        result = self.request("initialize", {"rootUri": root.as_uri(), "capabilities": CAPABILITIES})
        self.legend = result["capabilities"]["semanticTokensProvider"]["legend"]
        self.notify("initialized", {})

    def edit(self, path: Path, text: str) -> None:
        """Opens the file or replaces its text, and saves nothing."""
        self.serial += 1
        document = {"uri": path.as_uri(), "version": self.serial}
        if path in self.texts:
            self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": text}]})
        else:
            self.notify("textDocument/didOpen", {"textDocument": {**document, "languageId": "elapse", "text": text}})
        self.texts[path] = text

    def ask(self, method: str, path: Path, marked: str = "|", **more: Json) -> Json:
        return self.request(f"textDocument/{method}", {"textDocument": {"uri": path.as_uri()},
                                                       "position": position_in(self.texts[path], marked), **more})

    def diagnostics(self, path: Path) -> list[Json]:
        self.ask("hover", path)  # Its answer follows the diagnostics of the latest text.
        return list(self.published[path.as_uri()]["diagnostics"])

    def close(self) -> int:
        self.request("shutdown", None)
        self.notify("exit", None)
        self.process.communicate()
        return self.process.returncode
