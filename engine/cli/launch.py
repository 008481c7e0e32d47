"""Starts the app, from a checkout or an installed copy alike."""

import os
import subprocess
import sys
from pathlib import Path

from platformdirs import user_data_path


def launch(port: int | None, address: str | None, base_path: str | None, store: str | None = None) -> int:
    own = user_data_path("earthwork-planner", appauthor=False) / "team.db"
    os.environ["EARTHWORK_STORE"] = store or os.environ.get("EARTHWORK_STORE") or f"sqlite:///{own}"
    app = Path(__file__).resolve().parents[2] / "app.py"
    address = address or os.environ.get("STREAMLIT_SERVER_ADDRESS", "localhost")
    options = {"server.port": port, "server.address": address, "server.baseUrlPath": base_path}
    # -P keeps the working folder off the import path, where a stray engine.py would shadow ours.
    command = [sys.executable, "-P", "-m", "pages.ui.serve", str(app)]
    command += [f"--{name}={value}" for name, value in options.items() if value]
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(app.parent), os.environ.get("PYTHONPATH")]))
    if os.name == "posix":
        os.execv(sys.executable, command)
    return subprocess.call(command)
