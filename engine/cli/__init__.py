"""The `earthwork` command."""

import importlib
import io
import os
import sys
from collections.abc import Sequence

from ..errors import InputError
from .arguments import HINTS, parser

__all__ = ["main"]

_MODULES = {
    "proctor": "compaction",
    "field": "field",
    "stress": "footing",
    "volumes": "quantities",
    "grade": "quantities",
    "masshaul": "quantities",
    "foundations": "settlement",
    "compare": "compare",
    "report": "report",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Bad input gives one message on standard error and exit status 2."""
    arguments = parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")
    if arguments.command is None:
        from .launch import launch

        return launch(arguments.port, arguments.address, arguments.base_path, arguments.store)
    module = importlib.import_module(f".{_MODULES[arguments.command]}", __name__)

    try:
        getattr(module, arguments.command)(arguments).show(arguments.json)
    except InputError as error:
        flags = [flag for flag, name in HINTS.get(error.field, ()) if hasattr(arguments, name)]
        print(f"earthwork: {error.message}" + (f" (See {' or '.join(flags)}.)" if flags else ""), file=sys.stderr)
        return 2
    except BrokenPipeError:  # as under `| head`; Python would complain again when it flushes at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
