"""A PostgreSQL server of the caller's own, which listens on loopback only."""
import contextlib
import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

PASSWORD = "s3cret-Pa55"


def program(name):
    return max(Path("/usr/lib/postgresql").glob("*/bin"), key=lambda path: int(path.parent.name)) / name


def as_server_user(name, *arguments):
    """PostgreSQL refuses to run as root."""
    subprocess.run([program(name), *arguments], check=True, cwd="/", stdout=subprocess.DEVNULL,
                   user="postgres" if os.geteuid() == 0 else None)


@contextlib.contextmanager
def server():
    """Gives its port."""
    with tempfile.TemporaryDirectory(prefix="geox-postgres-") as name:
        folder = Path(name)
        (folder / "password").write_text(PASSWORD)
        if os.geteuid() == 0:
            shutil.chown(folder, "postgres")
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        as_server_user("initdb", "-D", folder / "data", "-U", "geox", "-A", "scram-sha-256", "-E", "UTF8", "--no-sync",
                       "--no-locale", f"--pwfile={folder / 'password'}")
        as_server_user("pg_ctl", "-D", folder / "data", "-l", folder / "log", "-w", "start", "-o",
                       f"-p {port} -k '' -c listen_addresses=127.0.0.1 -c fsync=off")
        try:
            yield port
        finally:
            as_server_user("pg_ctl", "-D", folder / "data", "-m", "immediate", "stop")


def value_of(dataset, statement):
    """The first value of its result, if it has one."""
    result = dataset.ExecuteSQL(statement)
    value = result and result.GetNextFeature().GetField(0)
    dataset.ReleaseResultSet(result)
    return value


def connection(port):
    return f"PG:host=127.0.0.1 port={port} dbname=postgres user=geox password={PASSWORD}"
