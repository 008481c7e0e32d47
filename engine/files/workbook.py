"""XLSX, XLS and ODS workbooks as rows of cells. A percent-formatted cell comes as the text that the user saw."""

import contextlib
import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from defusedxml import ElementTree

from ..errors import InputError
from .text import MAX_COLUMNS, check_rows

MAX_UNPACKED = 300_000_000
MAX_CELLS = 20_000_000
Rows = list[list[Any]]
Place = tuple[int, int]
_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*>")
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d+)""")
_STYLE = re.compile(rb"""\ss=["'](\d+)""")


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _is_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _check_extent(rows: int, columns: int, limit: int) -> None:
    check_rows(rows, limit)
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"A sheet spans more than {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. Delete the stray cells."
        )


def _xlsx_percents(archive: zipfile.ZipFile, limit: int) -> dict[str, list[Place]]:
    """Percent-formatted cells by sheet. Also refuses a sheet whose far corner would be costly to lay out."""
    styles: set[bytes] = set()
    if "xl/styles.xml" in archive.namelist():
        tree = ElementTree.fromstring(archive.read("xl/styles.xml"))
        custom = tree.iterfind("{*}numFmts/{*}numFmt")
        formats = {"9", "10"} | {f.get("numFmtId") for f in custom if _is_percent(f.get("formatCode", ""))}
        styles = {b"%d" % i for i, xf in enumerate(tree.iterfind("{*}cellXfs/{*}xf")) if xf.get("numFmtId") in formats}
    targets = {r.get("Id"): r.get("Target") for r in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    percents = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        target = targets[next(value for key, value in sheet.items() if key.endswith("}id"))]
        content = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
        check_rows(content.count(b"</row>") // 6, limit)
        filled = set(re.findall(rb"""c\s[^>]*?\br=["']([A-Z]{1,3})\d+["'][^>]*(?<!/)>""", content))
        last = max(map(int, re.findall(rb"""\sr=["'][A-Z]{1,3}(\d+)["'][^>]*(?<!/)>""", content)), default=0)
        _check_extent(last, max(map(_column, filled), default=0), limit)
        tags = (tag for tag in _CELL.findall(content) if (s := _STYLE.search(tag)) and s[1] in styles) if styles else ()
        percents[sheet.get("name")] = [(int(r[2]) - 1, _column(r[1])) for tag in tags if (r := _REFERENCE.search(tag))]
    return percents


def _xls_percents(data: bytes) -> dict[str, list[Place]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    styles = {i for i, xf in enumerate(book.xf_list) if _is_percent(book.format_map[xf.format_key].format_str or "")}
    return {
        sheet.name: [
            (r, c) for r in range(sheet.nrows) for c in range(sheet.row_len(r)) if sheet.cell_xf_index(r, c) in styles
        ]
        for sheet in book.sheets()
    }


def _ods_with_percents(archive: zipfile.ZipFile, limit: int) -> bytes:
    """The workbook again, with its percentages turned into text."""
    content = archive.read("content.xml")
    for table in content.split(b"<table:table ")[1:]:
        used = table[: table.rfind(b"office:value-type") + 1]
        repeats = re.findall(rb'number-rows-repeated="(\d+)"', used)
        wide = max(
            map(int, re.findall(rb'number-columns-repeated="(\d+)"[^>]*office:value-type', used + b"ffice:value-type")),
            default=1,
        )
        _check_extent(used.count(b"</table:table-row>") + sum(int(n) - 1 for n in repeats), wide, limit)

    def as_text(cell: re.Match[bytes]) -> bytes:
        tag = cell[0].replace(b'office:value-type="percentage"', b'office:value-type="string"')
        return re.sub(
            rb'office:value="([^"]*)"', lambda v: b'office:string-value="%s"' % _percent(float(v[1])).encode(), tag
        )

    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for name in ("mimetype", "META-INF/manifest.xml"):
            copy.writestr(name, archive.read(name))
        copy.writestr(
            "content.xml", re.sub(rb'<table:table-cell [^>]*office:value-type="percentage"[^>]*>', as_text, content)
        )
    return packed.getvalue()


def _percent(value: float) -> str:
    # With an exponent and many decimals, the point cannot be taken for a thousands mark.
    return f"{100 * value:.12e}%"


@contextlib.contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # three parsers, one of which reports damage as a Rust panic
        raise InputError(
            "The workbook is damaged or has a password. Open it, and save it again as XLSX or CSV."
        ) from error


def read_workbook(data: bytes, limit: int) -> dict[str, Rows]:
    """Each sheet's rows, from cell A1. Hidden sheets come last."""
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    with _as_input_error():
        percents: dict[str, list[Place]] = {}
        if data.startswith(b"PK"):
            archive = zipfile.ZipFile(io.BytesIO(data))
            if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
                raise InputError(
                    f"The workbook unpacks to more than {MAX_UNPACKED // 10**6} MB, which is the limit. Split it."
                )
            if "content.xml" in archive.namelist():
                data = _ods_with_percents(archive, limit)
            else:
                percents = _xlsx_percents(archive, limit)
        else:
            percents = _xls_percents(data)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {}
        for sheet in sorted(book.sheets_metadata, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible):
            rows: Rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            check_rows(len(rows), limit)
            for r, c in percents.get(sheet.name, ()):
                if r < len(rows) and c < len(rows[r]) and type(rows[r][c]) in (int, float):
                    rows[r][c] = _percent(rows[r][c])
            sheets[sheet.name] = rows
        return sheets
