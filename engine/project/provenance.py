"""What the project keeps of an import besides its numbers: the doubts, the mapping of columns, and the origin."""

from collections.abc import Iterable

from ..files import Reading, ReadOptions
from ..files.degrees import Origin
from ..files.tables.options import Remembered
from ..units import Units
from .edits import get_value, set_value
from .model import MAX_MAPPINGS, ColumnMapping, Project
from .model.declarations import MAX_DOUBT, MAX_DOUBTS


def doubts_from(warnings: Iterable[str], file: str = "", units: Units | None = None) -> tuple[str, ...]:
    """Warnings as they are stored: in words, each naming its file, and cut to the limits."""
    prefix, units = f"{file[:80]}: " * bool(file), units or Units()
    texts = list(dict.fromkeys(f"{prefix}{units.text(warning)}"[:MAX_DOUBT] for warning in warnings))
    if len(texts) > MAX_DOUBTS:
        texts[MAX_DOUBTS - 1 :] = [f"{prefix}There are {len(texts) - MAX_DOUBTS + 1:,} more warnings."]
    return tuple(texts)


def with_doubts(project: Project, path: str, warnings: Iterable[str], file: str = "", add: bool = False) -> Project:
    """Keep a file's warnings with the part of the project that it filled, in place of the old ones or after them."""
    earlier = get_value(project, f"{path}.doubts") if add else ()
    return set_value(project, f"{path}.doubts", doubts_from((*earlier, *doubts_from(warnings, file, project.units))))


def without_doubts(project: Project, path: str) -> Project:
    """Once the user has looked into them."""
    return set_value(project, f"{path}.doubts", ())


def without_footing_doubt(project: Project, doubt: str) -> Project:
    """A warning about the footings may tell of a missing load, so each is cleared alone, and stays on record."""
    project = set_value(project, "stress.cleared", doubts_from((doubt, *project.stress.cleared)))
    return set_value(project, "stress.doubts", tuple(other for other in project.stress.doubts if other != doubt))


def with_reading(project: Project, schema: str, reading: Reading | None, origin: Origin | None = None) -> Project:
    """Remember a mapping that was made by hand, and the origin of the first file in degrees."""
    if origin and not project.origin:
        project = set_value(project, "origin", origin)
    if not reading or not (known := reading.mapping):
        return project
    new = ColumnMapping(table=schema, headers=known.fingerprint, columns=known.columns, units=known.units)  # type: ignore[arg-type]
    others = [old for old in project.mappings if (old.table, old.headers) != (new.table, new.headers)]
    return set_value(project, "mappings", (*others, new)[-MAX_MAPPINGS:])


def remembered(project: Project, schema: str) -> ReadOptions:
    """The options that apply the project's mappings to a kind of table."""
    own = (mapping for mapping in project.mappings if mapping.table == schema)
    return ReadOptions(remembered=tuple(Remembered(m.headers, m.columns, m.units) for m in own))
