"""A PostgreSQL server of the tests' own, on loopback."""

import itertools
import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from tests.browser.driving import free_port

_FOUND = shutil.which("initdb") or max(map(str, Path("/usr/lib/postgresql").glob("*/bin/initdb")), default=None)
BIN = _FOUND and Path(_FOUND).resolve().parent
_USER = "nobody" if hasattr(os, "getuid") and os.getuid() == 0 else None  # it refuses to run as root


class Postgres:
    def __enter__(self):
        self.folder, self.port, self.numbers = tempfile.mkdtemp(), free_port(), itertools.count()
        if _USER:
            shutil.chown(self.folder, _USER)
        self.run("initdb", "-D", "data", "-U", "earthwork", "-A", "trust", "-E", "UTF8", "--no-locale", "--no-sync")
        return self.start()

    def run(self, program, *arguments):
        subprocess.run([BIN / program, *arguments], cwd=self.folder, user=_USER, check=True, stdout=subprocess.DEVNULL)

    def start(self):
        options = f"-p {self.port} -c listen_addresses=127.0.0.1 -c unix_socket_directories=''"
        self.run("pg_ctl", "-D", "data", "-l", "log", "-o", options, "-w", "start")
        return self

    def stop(self):
        self.run("pg_ctl", "-D", "data", "-m", "immediate", "-w", "stop")

    def new_database(self):
        name = f"test{next(self.numbers)}"
        self.run("createdb", "-h", "127.0.0.1", "-p", str(self.port), "-U", "earthwork", name)
        return f"postgresql://earthwork@127.0.0.1:{self.port}/{name}"

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)
