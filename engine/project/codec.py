"""Project files, share links and autosaves. All three hold the same JSON, under one format version."""

import base64
import contextlib
import json
import re
import zlib
from collections.abc import Callable
from typing import Any

from pydantic import ValidationError

from ..errors import InputError
from ..files.text import MAX_SURFACE_BYTES, check_bytes, decode
from .edits import get_value, refusal, set_value
from .evaluate.settlement_slopes import is_level, place_of
from .model import Project
from .results import Results

FORMAT = "earthwork-planner"
FORMAT_VERSION = 3
MAX_LINK = 30_000
MAX_LINK_JSON = 2_000_000
# MIGRATIONS[n] turns the "project" object of version n into that of version n + 1.
MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {
    1: lambda data: data,  # version 2 only adds fields
    2: lambda data: data,  # and so does version 3
}


_FILES = (
    *(f"quantities.surfaces.{part}.data" for part in ("existing", "design", "later", "underlay")),
    "stress.underlay.data",
)
_BULK = (*_FILES, "fieldwork.tests")


def _json(project: Project) -> bytes:
    return project.model_dump_json(exclude_defaults=True).encode()


def project_from(version: Any, data: Any, what: str) -> Project:
    if version not in range(1, 10**4) or not isinstance(data, dict):
        raise InputError(f"This {what} is damaged: it has no format version or no project.")
    _refuse_newer(version, what)
    for step in range(int(version), FORMAT_VERSION):
        data = MIGRATIONS[step](data)
    try:
        return Project.model_validate(data)
    except ValidationError as error:
        raise InputError(f"This {what} cannot be opened. {refusal(error).message}") from None


def _refuse_newer(version: int, what: str) -> None:
    if version > FORMAT_VERSION:
        raise InputError(
            f"This {what} was made by a newer Earthwork Planner (format {version}; this copy reads up to "
            f"{FORMAT_VERSION}). Open it in an updated copy."
        )


def dump_project(project: Project) -> bytes:
    """The project file, which keeps everything."""
    body = project.model_dump_json(exclude_defaults=True, indent=1 if len(project.fieldwork.tests) < 2000 else None)
    return f'{{"format": "{FORMAT}", "version": {FORMAT_VERSION}, "project": {body}}}\n'.encode()


def load_project(data: bytes) -> Project:
    check_bytes(len(data), MAX_SURFACE_BYTES)
    text, guessed = decode(data)
    if guessed:
        raise InputError("This project file was saved again in another text encoding. Save it as UTF-8.")
    try:
        document = json.loads(text)
    except (ValueError, RecursionError) as error:
        where = f" (line {error.lineno})" if isinstance(error, json.JSONDecodeError) else ""
        raise InputError(f"This is not a project file, or it is cut off or damaged{where}.") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("This is not an Earthwork Planner project file. Open one saved from the Overview.")
    return project_from(document.get("version"), document.get("project"), "project file")


def _packed(raw: bytes, level: int) -> str:
    return f"{FORMAT_VERSION}.{base64.urlsafe_b64encode(zlib.compress(raw, level)).decode().rstrip('=')}"


def pack(project: Project) -> str:
    """The whole project as text: the version, a dot, and URL-safe base64 of the compressed JSON."""
    return _packed(_json(project), 3)


def unpack(text: str, what: str = "autosave", limit: int = MAX_SURFACE_BYTES) -> Project:
    damaged = InputError(f"This {what} is damaged. Ask for it again, or for the project file.")
    # Mail programs wrap long links, and a sentence's full stop may be caught up in one.
    if not (match := re.fullmatch(r"(\d{1,6})\.(.*?)[.,;)>=]{0,4}", "".join(text.split()))):
        raise damaged
    _refuse_newer(int(match[1]), what)
    body, inflater = match[2], zlib.decompressobj()
    try:
        body = body[:-1] if len(body) % 4 == 1 else body
        raw = inflater.decompress(base64.b64decode(body + "=" * (-len(body) % 4), b"-_", validate=True), limit + 1)
        data = json.loads(raw) if inflater.eof and len(raw) <= limit else None
    except (ValueError, zlib.error, RecursionError):
        raise damaged from None
    if len(raw) > limit:
        raise InputError(
            f"This {what} unpacks to more than {limit // 10**6} MB, which is the limit. Ask for the project file."
        )
    if not inflater.eof:
        raise InputError(f"This {what} is cut off. Copy the whole of it, or ask for the project file.")
    return project_from(int(match[1]), data, what)


def without_surfaces(results: Results) -> Project:
    """The project with its surfaces replaced by their quantities and a small preview, and without its underlays."""
    project = results.project
    surfaces = project.quantities.surfaces
    if (surfaces.ground == "file" and surfaces.existing.data) or surfaces.design.data:
        with contextlib.suppress(InputError):
            project = set_value(project, "quantities.surfaces.record", results.surface_record())
        for index, zone in enumerate(results.inputs.model.zones * (project.settlement.fill.source == "site")):
            project = set_value(project, f"zones.{index}.extra", zone.extra)
    if surfaces.ground == "file" and surfaces.existing.data:
        with contextlib.suppress(InputError):
            outlines = [footing.base.footprint for footing in results.loading().footings]
            level = [place_of(outline) for outline in outlines if is_level(results.ground(), outline)]
            project = set_value(project, "quantities.surfaces.level_places", level)
    for path in (path for path in _FILES if get_value(project, path)):
        project = set_value(project, path, "")
    return project


def encode_link(project: Project | Results) -> str:
    """The value of a link's `p` parameter. Raises `InputError` if the project is too large for a link."""
    raw = _json(without_surfaces(project if isinstance(project, Results) else Results(project)))
    if len(raw) > MAX_LINK_JSON or len(text := _packed(raw, 9)) > MAX_LINK:
        raise InputError(
            f"This project is too large for a link, which holds {MAX_LINK:,} characters. Send the project file."
        )
    return text


def decode_link(text: str) -> Project:
    """The project in a link's `p` parameter."""
    if len(text) > 4 * MAX_LINK or len("".join(text.split()).rstrip(".,;)>=")) > MAX_LINK:
        raise InputError(f"This link is longer than the limit of {MAX_LINK:,} characters. Ask for the project file.")
    return unpack(text, "link", MAX_LINK_JSON)


def split_bulk(project: Project) -> tuple[Project, tuple[Any, ...]]:
    """The project without its surfaces and any long log, and those parts, which an autosave sends
    only when they change.
    """
    tests = project.fieldwork.tests
    bulk = (*(get_value(project, path) for path in _FILES), tests if len(tests) > 500 else ())
    for path, part in zip(_BULK, bulk, strict=True):
        project = set_value(project, path, part[:0]) if part else project
    return project, bulk


def join_bulk(project: Project, bulk: tuple[Any, ...] | Project) -> Project:
    """Put back what `split_bulk` took out, given as it came or inside another project."""
    if isinstance(bulk, Project):
        bulk = split_bulk(bulk)[1]
    for path, part in zip(_BULK, bulk, strict=True):
        project = set_value(project, path, part) if part else project
    return project
