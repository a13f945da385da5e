"""Runs a command beside a PostgreSQL server of its own. Usage: with_postgres.py COMMAND...

The server listens on a free port of loopback, keeps its data in a temporary folder, and ends with the command.
The command's environment has SERVER, a connection string without user or password, and SERVER_PASSWORD for the
user `analyst`. It also has ODBC settings of its own, in the folder ODBCSYSINI: the data source `Harbour` is this
server, and the driver's logs go there.
"""
import configparser
import contextlib
import os
import pwd
import signal
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Iterator

USER = "analyst"
PASSWORD = "s3cret;{pass}%41+word"
SECONDS_TO_START = 120
ATTEMPTS = 5


def program(name: str) -> Path:
    found = sorted(Path("/usr/lib/postgresql").glob(f"*/bin/{name}"))
    if not found:
        raise SystemExit("install the package postgresql")
    return found[-1]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


def is_ready(server: "subprocess.Popen[bytes]", data: Path) -> bool:
    """It is judged by its own file, so that nothing connects to a port that another program has taken meanwhile."""
    deadline = time.monotonic() + SECONDS_TO_START
    while server.poll() is None and time.monotonic() < deadline:
        with contextlib.suppress(OSError):
            if (data / "postmaster.pid").read_text().split()[-1:] == ["ready"]:
                return True
        time.sleep(0.02)
    return False


def write_odbc_settings(folder: Path, port: int) -> None:
    drivers = configparser.ConfigParser()
    drivers.read("/etc/odbcinst.ini")
    for name in drivers.sections():
        drivers[name]["Logdir"] = str(folder)
    with (folder / "odbcinst.ini").open("w") as file:
        drivers.write(file)
    (folder / "odbc.ini").write_text(
        f"[Harbour]\nDriver=PostgreSQL Unicode\nServername=127.0.0.1\nPort={port}\nDatabase=postgres\n")


@contextlib.contextmanager
def postgres() -> Iterator[dict[str, str]]:
    """Gives the variables for the environment."""
    with tempfile.TemporaryDirectory(dir="/tmp") as scratch:
        data, secret, log = (Path(scratch, name) for name in ("data", "password", "log"))
        secret.write_text(PASSWORD)
        owner: dict[str, Any] = {"cwd": scratch, "env": {"LC_ALL": "C"}}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            nobody = pwd.getpwnam("nobody")
            owner |= {"user": nobody.pw_uid, "group": nobody.pw_gid, "extra_groups": []}
            for path in (Path(scratch), secret):
                os.chown(path, nobody.pw_uid, nobody.pw_gid)
        subprocess.run([program("initdb"), "--no-sync", "--encoding=UTF8", "--auth=scram-sha-256", f"--username={USER}",
                        f"--pwfile={secret}", data], check=True, stdout=subprocess.DEVNULL, **owner)
        for _ in range(ATTEMPTS):
            port = free_port()
            with log.open("w") as complaints, subprocess.Popen(
                    [program("postgres"), "-D", data, "-F", "-h", "127.0.0.1", "-p", str(port), "-k", ""],
                    stdin=subprocess.DEVNULL, stdout=complaints, stderr=complaints, **owner) as server:
                try:
                    if is_ready(server, data):
                        write_odbc_settings(Path(scratch), port)
                        yield {"SERVER": f"Driver=PostgreSQL Unicode;Server=127.0.0.1;Port={port};Database=postgres",
                               "SERVER_PASSWORD": PASSWORD, "ODBCSYSINI": scratch, "ODBCINI": f"{scratch}/odbc.ini"}
                        return
                finally:
                    server.send_signal(signal.SIGQUIT)
        raise SystemExit(f"PostgreSQL did not start:\n{log.read_text()}")


if __name__ == "__main__":
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    with postgres() as variables:
        status = subprocess.run(sys.argv[1:], env=os.environ | variables, check=False).returncode
    sys.exit(status)
