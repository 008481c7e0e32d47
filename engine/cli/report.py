"""`earthwork report`."""

import contextlib
from argparse import Namespace
from pathlib import Path

from ..errors import InputError
from ..files.text import MAX_SURFACE_BYTES
from ..project import encode_link, load_project
from ..report import build_daily_report, build_pdf, build_xlsx
from ..sheets.base import Listing
from .output import Output
from .values import by_suffix, naming, read_file


def report(arguments: Namespace) -> Output:
    project, link = load_project(read_file(arguments.file, MAX_SURFACE_BYTES)), ""
    as_pdf = by_suffix(arguments.output, {".pdf": True, ".xlsx": False})
    if arguments.url and as_pdf:
        with contextlib.suppress(InputError):
            link = f"{arguments.url.rstrip('/')}/?p={encode_link(project)}"
    if not as_pdf and (arguments.daily or arguments.parts):
        raise InputError("--daily and --parts are for a PDF. Name a .pdf file.")
    if arguments.daily:
        content = build_daily_report(project, arguments.daily)
    elif as_pdf:
        parts = None if arguments.parts is None else set(arguments.parts.split(",")) - {"none"}
        content = build_pdf(project, arguments.topic, link, parts)
    else:
        content = build_xlsx(project, arguments.topic)
    with naming(arguments.output):
        Path(arguments.output).write_bytes(content)
    return Output({"output": arguments.output}, [Listing("", (("Written", "text"),), lambda: [(arguments.output,)])])
