"""Runs the cases of mistakes.sim, on the test's PostgreSQL server if there is one. Usage: mistakes.py MODEL"""
import os
import re
import socket
import sqlite3
import subprocess
import sys
from pathlib import Path

MODEL = sys.argv[1]
SERVER = os.environ.get("SERVER", "")
SOURCE = Path(__file__).with_suffix(".sim").read_text().splitlines()


def run(*arguments: str) -> "subprocess.CompletedProcess[str]":
    return subprocess.run([MODEL, "--", *arguments], input="", capture_output=True, text=True, check=False)


def gives(expected: str, *arguments: str) -> None:
    result = run(*arguments)
    assert (result.returncode, result.stdout.strip(), result.stderr) == (0, expected, ""), result


def fails(statement: str, message: str, *arguments: str) -> str:
    """The error is at a line of the model that holds `statement`."""
    result = run(*arguments)
    found = re.match(r".*mistakes\.sim:(\d+): error: (.*)", result.stderr)
    assert result.returncode == 3 and found, result
    assert statement in SOURCE[int(found[1]) - 1] and re.search(message, found[2]), result
    return result.stderr


def refuse_bad_statements() -> None:
    fails("execute", r'says: .*(no such table: nowhere|"nowhere" does not exist).*SQL is "delete from nowhere"',
          "execute", "delete from\n  nowhere")
    fails("execute", "syntax error", "execute", "selct 1")
    fails("execute", "there is no SQL", "execute", " -- nothing")
    fails("execute", "write `begin a transaction`", "execute", "BEGIN")
    fails("execute", r"has 1 `\?` mark, but is given 2 values", "two", "select ?")
    fails("execute", r"has 1 `\?` mark, but is given 0 values", "execute", "select ?")
    fails("execute", "not connected", "created", "select 1")
    fails("execute", "destroyed", "gone")
    fails("commit", "no transaction in the database .* has begun", "commit")
    fails("begin", "has begun already", "twice")


def refuse_bad_cells() -> None:
    gives("4", "integer", "select 4.0")
    gives("2.5", "double", "select '2.5'")
    gives("true", "boolean", "select 1 = 1")
    fails("fetch", 'row 1: `N` needs an integer, but column 1 holds "2.5"', "integer", "select 2.5")
    fails("fetch", "`N` needs an integer", "integer", "select 9223372036854775808")
    fails("fetch", "`N` needs an integer", "integer", "select cast(9007199254740994 as double precision)")
    fails("fetch", '`X` needs a number, but column 1 holds "12 tons"', "double", "select '12 tons'")
    fails("fetch", '`X` needs a number, but column 1 holds ""', "double", "select ''")
    fails("fetch", "`B` needs true or false", "boolean", "select 2")
    fails("fetch", "`T` needs a value, but column 1 is null", "text", "select null")
    fails("fetch", "there is no row, and `N` has no `defaulting to`", "integer", "select 1 where 1 = 0")
    fails("fetch", "more than one row", "integer", "select 1 union select 2")
    fails("fetch", "gives 2 columns, but is read into 1 variable", "integer", "select 1, 2")
    fails("for each", "row 2: `N` needs a value", "rows", "select 1 union all select null")
    # An error in a late row must not pass for the end of the rows.
    fails("for each", "says: .*(overflow|out of range)", "rows", "with recursive n(i) as (select 1 union all select "
          "i + 1 from n where i < 5000) select abs(-9223372036854775807 - i / 5000) from n")


def lose_nothing() -> None:
    def is_as_it_was() -> None:
        gives("30000", "integer", "select count(*) from parts where label like 'first%'")

    gives("", "save", "first")
    fails("save each", "(?i)unique", "save", "twins")
    is_as_it_was()
    fails("fail", "gave up", "save", "fail")
    is_as_it_was()
    with subprocess.Popen([MODEL, "save", "pause"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as model:
        assert model.stdout and model.stdout.readline() == "saving\n"
        # The save is larger than SQLite's cache, so the file itself has been changed by now.
        assert SERVER or b"pause" in Path("test.db").read_bytes()
        model.kill()
    is_as_it_was()
    result = run("unfinished")
    assert result.returncode == 3 and "ended before a transaction" in result.stderr, result
    is_as_it_was()
    fails("disconnect", "commit or roll back", "abandoned")
    is_as_it_was()


def refuse_bad_mappings() -> None:
    fails("save", "the class of `S` has no table", "unmapped")
    fails("reload", "no row has the key of this Part", "reload")
    gives("", "execute", "create table narrow (id integer, lable varchar(3))")
    gives("", "execute", "insert into narrow values (0, 'a'), (0, 'b')")
    fails("load", "(no such column|column .label. does not exist)", "load", "narrow")
    fails("load", "(no such table|does not exist)", "load", 'parts"`; drop table parts; --')
    gives("", "execute", "alter table narrow rename column lable to label")
    fails("save", "is that of 2 rows", "save one", "narrow")
    fails("expose", 'has a table "parts" already', "live", "parts", "select 1")
    fails("execute", "(?i)not.null", "live", "stock", "insert into stock values (null, 'x')")
    if SERVER:
        fails("execute", "value too long", "two", "insert into narrow values (?, ?)")


def share_among_runs() -> None:
    """Runs make one table at once, and one that fails leaves no lock or transaction to the next in its worker."""
    result = subprocess.run([MODEL, "add", "--replications", "12", "--jobs", "2"], capture_output=True, text=True,
                            check=False)
    assert result.returncode == 3 and "this run fails" in result.stderr and "says" not in result.stderr, result
    gives(str(sum(range(1, 13))), "integer", "select sum(id) from runs")


def connect_to_files() -> None:
    gives("", "connect", "a;b?c%41 #é.db", "create table t (x)")
    assert sqlite3.connect("a;b?c%41 #é.db").execute("select count(*) from t").fetchone() == (0,)
    fails("connect", "neither a file name nor an ODBC connection string", "connect", "Database=a;Uid=b")
    fails("connect", 'cannot connect to the database "absent.db"', "read", "absent.db")
    assert not Path("absent.db").exists()
    fails("execute", "readonly", "read", "test.db", "delete from parts")
    fails("connect", 'cannot connect to the database "no/folder.db"', "connect", "no/folder.db")
    fails("connect", "is empty", "connect", "")
    fails("connect", "too long", "connect", "x/" * 300)
    Path("notes.txt").write_text("These notes are no database.\n" * 40)
    fails("connect", "not a database", "connect", "notes.txt")
    assert Path("notes.txt").read_text() == "These notes are no database.\n" * 40
    fails("connect", "Can't open lib 'Absent'", "connect", "Driver=Absent")
    fails("connect", "is not set", "unset")
    fails("connect", "takes no user or password", "login", "test.db", "secret")
    fails("fetch", "only to a `select`", "double", "delete from parts returning id")
    gives("", "execute", "pragma user_version = 5")
    gives("5", "integer", "pragma user_version")
    gives("", "connect", "Driver=SQLite3;Database=test.db", "select 1 from parts")


def hide_passwords() -> None:
    password = os.environ["SERVER_PASSWORD"]
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        refusing = f"Driver=PostgreSQL Unicode;Server=127.0.0.1;Port={deaf.getsockname()[1]};Database=postgres"
        messages = [
            fails("connect", "refused", "connect", f"{refusing};Uid=analyst;Pwd=s3cret"),
            fails("connect", "needs a semicolon", "connect", f"{refusing};Uid=analyst Pwd=s3cret"),
            fails("connect", "never closed", "connect", f"{refusing};Pwd={{s3cret"),
            fails("connect", "nor an ODBC", "connect", f"postgresql://a:s3cret@127.0.0.1:{deaf.getsockname()[1]}/b"),
            fails("connect", "password authentication failed", "login", SERVER, "s3cret"),
            fails("connect", r'failed for user "\*\*\*"', "connect", f"{SERVER};Uid=s3cret;Password=s3cret"),
            fails("execute", r"syntax error.*'\*\*\*'", "execute", f"select 1 '{password}'"),
            fails("fetch", r'holds "\*\*\*"', "integer", f"select '{password}'")]
    logs = [log.read_text() for log in Path(os.environ["ODBCSYSINI"]).glob("psqlodbc*")]
    assert not any("s3cret" in text for text in messages + logs), messages + logs


def connect_to_servers() -> None:
    password = os.environ["SERVER_PASSWORD"]
    gives("", "execute", "create database western encoding 'LATIN1' template template0")
    western = SERVER.replace("Database=postgres", "Database=western")
    for source in (western, western.replace("Unicode", "ANSI")):
        gives("Åse 3", "echo", source, password, "Åse")
    gives("東🚢 2", "echo", SERVER.replace("Unicode", "ANSI"), password, "東🚢")
    fails("fetch", "no equivalent", "echo", western, password, "東")
    fails("for each", "says: ", "rows", "select case when i < 5000 then i when pg_terminate_backend(pg_backend_pid()) "
          "then length(pg_sleep(1)::text) end from generate_series(1, 9000) i")
    gives("", "login", "DSN=Harbour", password, "select 1 from parts")
    escaped = password.replace("}", "}}")
    fails("execute", "read-only", "read", f"{SERVER};Uid=analyst;Pwd={{{escaped}}}", "delete from parts")


for check in (refuse_bad_statements, refuse_bad_cells, lose_nothing, refuse_bad_mappings, share_among_runs,
              *((hide_passwords, connect_to_servers) if SERVER else (connect_to_files,))):
    check()
