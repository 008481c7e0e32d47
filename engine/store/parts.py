"""A project as a small body and its large parts, each named by its contents so that revisions share it.

Long texts, such as surfaces, are one part each. Long lists are cut after rows with a certain checksum, so that adding
or changing a row changes one part and leaves the cuts around it where they were.
"""

import hashlib
import json
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import reduce
from operator import getitem
from typing import Any

from ..project import Project
from ..project.codec import FORMAT_VERSION, project_from
from .database import StoreError

_LONG_TEXT, _LONG_LIST, _ROWS_A_PART = 10_000, 200, 256


@dataclass(frozen=True)
class Packed:
    """`body` is compressed, and `parts` are not. `size` is that of all, uncompressed."""

    body: bytes
    parts: dict[str, bytes]
    size: int


def _json(value: Any) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


def _runs(rows: list[Any]) -> Iterator[bytes]:
    run: list[bytes] = []
    for number, row in enumerate(map(_json, rows), 1):
        run.append(row)
        if (
            number == len(rows)
            or len(run) >= 16 * _ROWS_A_PART
            or (len(run) > 16 and not zlib.crc32(row) % _ROWS_A_PART)
        ):
            yield b"[" + b",".join(run) + b"]"
            run = []


def pack_project(project: Project) -> Packed:
    parts, places = dict[str, bytes](), list[Any]()

    def without_parts(node: Any, path: list[str | int]) -> Any:
        is_text = isinstance(node, str)
        if isinstance(node, str | list) and len(node) > (_LONG_TEXT if is_text else _LONG_LIST):
            pieces = [node.encode()] if isinstance(node, str) else list(_runs(node))
            digests = [hashlib.sha256(piece).hexdigest() for piece in pieces]
            parts.update(zip(digests, pieces, strict=True))
            places.append({"path": path, "text": is_text, "parts": digests})
            return None
        if isinstance(node, dict):
            return {key: without_parts(value, [*path, key]) for key, value in node.items()}
        return [without_parts(row, [*path, i]) for i, row in enumerate(node)] if isinstance(node, list) else node

    core = without_parts(project.model_dump(mode="json", exclude_defaults=True), [])
    body = _json({"version": FORMAT_VERSION, "project": core, "places": places})
    size = len(body) + sum(len(parts[digest]) for place in places for digest in place["parts"])
    return Packed(zlib.compress(body), parts, size)


def unpack_project(body: bytes, fetch: Callable[[list[str]], dict[str, bytes]]) -> Project:
    """`fetch` gives the parts with some digests."""
    try:
        document = json.loads(zlib.decompress(body))
        parts = fetch([digest for place in document["places"] for digest in place["parts"]])
        for place in document["places"]:
            (*way, last), pieces = place["path"], [parts[digest] for digest in place["parts"]]
            value = pieces[0].decode() if place["text"] else [row for piece in pieces for row in json.loads(piece)]
            reduce(getitem, way, document["project"])[last] = value
    except (zlib.error, KeyError, json.JSONDecodeError):
        raise StoreError("This revision is damaged in the store, or was deleted just now. Try another.") from None
    return project_from(document["version"], document["project"], "revision")
