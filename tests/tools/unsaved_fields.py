"""Lists the fields of the checked program that object files would lose. Usage: unsaved_fields.py CHECKOUT"""
import re
import sys
from pathlib import Path

HEADERS = ["check/program.h", "check/node.h", "check/type.h", "syntax/prototype.h", "syntax/token.h",
           "syntax/parser.h", "source/location.h", "source/diagnostics.h"]
WRITTEN_APART = {"Symbol": {"kind", "module", "index"}, "Routine": {"locals"},
                 "Module": {"name", "key", "imports", "symbols"}}
FIELD = r"(?!static|struct|enum|using|template)\w[\w:<>,* ]*[ *](\w+)(?: = [^;]*)?;"


def declared_fields(headers: str, struct: str) -> set[str]:
    found = re.search(rf"^( *)struct {struct}\b[^;\n]*{{\n(.*?)^\1}};", headers, re.MULTILINE | re.DOTALL)
    if found is None:
        raise ValueError(f"there is no struct {struct}")
    return set(re.findall(rf"^{found[1]}  {FIELD}", found[2], re.MULTILINE))


def main(compiler: Path) -> int:
    headers = "".join((compiler / header).read_text() for header in HEADERS)
    lists = re.findall(r"Is<(?:\w+::)?(\w+)> auto& it\) {(.*?)}", (compiler / "object/fields.h").read_text(), re.DOTALL)
    lost = [f"{struct}::{name}" for struct, body in lists for name in sorted(declared_fields(headers, struct))
            if not re.search(rf"\bit\.{name}\b", body) and name not in WRITTEN_APART.get(struct, ())]
    for name in lost:
        print(f"compiler/object/fields.h lacks {name}")
    return 1 if lost or not lists else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]) / "compiler"))
