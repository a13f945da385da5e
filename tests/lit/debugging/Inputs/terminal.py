"""Works the debugger at a terminal, on a model that spins for ever."""
import os
import pty
import signal
import sys

CTRL_C, CTRL_D = "\x03", "\x04"
PROMPT = "(elapse) "

child, terminal = pty.fork()
if child == 0:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.execv(sys.argv[1], sys.argv[1:])
signal.alarm(300)


def converse(keys: str, *expected: str) -> None:
    """Types the keys, and reads until the last of what is expected."""
    os.write(terminal, keys.encode())
    seen = b""
    while expected[-1].encode() not in seen:
        seen += os.read(terminal, 4096)
    assert all(part.encode() in seen for part in expected), seen


converse("", "`help` lists", "corners.sim:58", PROMPT)
converse("step\n", "Number = 1", PROMPT)
converse("\n", "write as", PROMPT)
converse("continue\n", "spinning")
converse(CTRL_C, "Paused", PROMPT)
converse("print Number >= 0\n", "= true", PROMPT)
converse(CTRL_D, "quit")
assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 0
