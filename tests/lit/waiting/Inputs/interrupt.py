"""Runs a command, and presses Ctrl-C once it has written a line. The command must then fail."""
import signal
import subprocess
import sys

with subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE,
                      preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as model:
    assert model.stdout
    model.stdout.readline()
    model.send_signal(signal.SIGINT)
    try:
        sys.exit(model.wait(timeout=60) == 0)
    finally:
        model.kill()
