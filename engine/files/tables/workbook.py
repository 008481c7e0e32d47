"""XLSX, XLS and ODS workbooks as rows of cells, as their user sees them.

calamine gives the values. It leaves out percent formats, error cells, comments and formulas without a value, and it
lays out every cell up to the farthest, so each sheet's markup is scanned for those first.
"""

import contextlib
import html
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from defusedxml import ElementTree

from ...errors import InputError
from ..formats import refuse_other_formats
from ..text import MAX_COLUMNS, check_rows

MAX_UNPACKED = 300_000_000
MAX_CELLS = 20_000_000
NO_VALUE = "#formula with no stored value"
Rows = list[list[Any]]
Place = tuple[int, int]
_CELL = re.compile(rb"<(?:\w+:)?c\s[^>]*>")
_WHOLE_CELL = re.compile(rb"(<(?:\w+:)?c\s[^>]*(?<!/)>)(.*?)</(?:\w+:)?c>", re.S)
_REFERENCE = re.compile(rb"""\sr=["']([A-Z]{1,3})(\d+)""")
_STYLE = re.compile(rb"""\ss=["'](\d+)""")
_VALUE = re.compile(rb"<(?:\w+:)?v(?:\s[^>]*)?>([^<]+)")
_FORMULA = re.compile(rb"<(?:\w+:)?f[\s/>]")
_ODS_TAG = re.compile(rb"<table:(table-row|table-cell|covered-table-cell)(\s[^>]*|/?)>")
_ODS_SUFFIX = re.compile(rb'value-type="float"[^<>]*>\s*<text:p>[-\d., ]+([A-Za-z][^<+-]{0,20})</')
_MOST_STRAYS = 20


@dataclass
class Sheet:
    """`copies` are the cells that hold a value only because they are merged with another.

    `suffixes` are the words that a number format shows beside a number, such as its unit.
    """

    rows: Rows = field(default_factory=list)
    copies: set[Place] = field(default_factory=set)
    strays: list[str] = field(default_factory=list)
    comments: list[str] = field(default_factory=list)
    suffixes: set[str] = field(default_factory=set)
    percents: list[Place] = field(default_factory=list)
    errors: dict[Place, str] = field(default_factory=dict)
    merges: list[tuple[Place, Place]] = field(default_factory=list)

    def put(self, row: int, column: int, value: Any) -> None:
        self.rows += [[] for _ in range(row + 1 - len(self.rows))]
        self.rows[row] += [""] * (column + 1 - len(self.rows[row]))
        self.rows[row][column] = value

    def get(self, row: int, column: int) -> Any:
        return self.rows[row][column] if row < len(self.rows) and column < len(self.rows[row]) else ""

    def finish(self) -> "Sheet":
        for place in self.percents:
            if type(value := self.get(*place)) in (int, float):
                # With an exponent and many decimals, the point cannot be taken for a thousands mark.
                self.put(*place, f"{100 * value:.12e}%")
        for place, text in self.errors.items():
            self.put(*place, text)
        height, width = len(self.rows), max(map(len, self.rows), default=0)
        for (top, left), (bottom, right) in self.merges:
            if (value := self.get(top, left)) != "" and len(self.copies) < 2_000_000:
                area = ((r, c) for r in range(top, min(bottom + 1, height)) for c in range(left, min(right + 1, width)))
                for place in list(area)[1:]:
                    self.put(*place, value)
                    self.copies.add(place)
        return self


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def _is_percent(number_format: str) -> bool:
    return "%" in re.sub(r'"[^"]*"|\\.', "", number_format)


def _suffix(number_format: str) -> str:
    """The letters that it quotes, or escapes one by one, for a positive number."""
    pieces = re.findall(r'"([^"]*)"|\\(.)', number_format.partition(";")[0])
    text = "".join(quoted + escaped for quoted, escaped in pieces).strip()
    return text if any(map(str.isalpha, text)) else ""


def _column(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column > 25 else "") + chr(65 + column % 26)


def _place(tag: bytes) -> Place | None:
    return (int(found[2]) - 1, _column(found[1])) if (found := _REFERENCE.search(tag)) else None


def _check_extent(rows: int, columns: int, limit: int) -> None:
    check_rows(rows, limit)
    if columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise InputError(
            f"A sheet spans more than {MAX_COLUMNS:,} columns or {MAX_CELLS:,} cells. Delete the stray cells."
        )


def _is_sparse(rows: int, columns: int, filled: int) -> bool:
    return rows * columns > 500_000 + 30 * filled


def _strays(places: list[Place], sheet: Sheet) -> set[Place]:
    """The few cells that lie far beyond the rest of a sparse sheet."""

    def end(indices: set[int], gap: int) -> int:
        ordered = sorted(indices)
        return next((a for a, b in pairwise(ordered) if b - a > gap), ordered[-1])

    bottom, right = end({row for row, _ in places}, 200), end({column for _, column in places}, 20)
    strays = {(row, column) for row, column in places if row > bottom or column > right}
    sheet.strays = [f"{_letters(column)}{row + 1}" for row, column in sorted(strays)]
    if len(strays) > _MOST_STRAYS or _is_sparse(bottom, right, len(places)):
        raise InputError(
            f"A sheet is almost empty, but reaches to row {max(places)[0] + 1:,} and column "
            f"{_letters(max(column for _, column in places))}. Delete the stray cells."
        )
    return strays


def _xlsx_errors(content: bytes, uncalculated: bool) -> dict[Place, str]:
    errors: dict[Place, str] = {}
    zeros: dict[Place, str] = {}
    calculated = not uncalculated
    if _FORMULA.search(content) or re.search(rb"""\st=["']e["']""", content):
        for tag, body in (cell.groups() for cell in _WHOLE_CELL.finditer(content)):
            is_error = b't="e"' in tag or b"t='e'" in tag
            if (is_error or _FORMULA.search(body)) and (place := _place(tag)):
                value = found[1] if (found := _VALUE.search(body)) else b""
                if is_error:
                    errors[place] = value.decode() or "#ERROR"
                elif value == b"0":
                    zeros[place] = NO_VALUE
                elif value or re.search(rb"""\st=["'](?:str|inlineStr)["']""", tag):
                    calculated |= bool(value)
                else:
                    errors[place] = NO_VALUE
    # Libraries that write formulas store zero for every one, and ask for them to be calculated on opening.
    return errors if calculated else errors | zeros


def _scan_xlsx_sheet(content: bytes, formats: dict[bytes, str], uncalculated: bool, limit: int) -> tuple[Sheet, bytes]:
    """`formats` are the number formats, by style."""
    sheet = Sheet()
    check_rows(content.count(b"</row>") // 6, limit)
    filled = re.findall(rb"""\sr=["']([A-Z]{1,3})(\d+)["'][^>]*(?<!/)>""", content)
    height = max((int(row) for _, row in filled), default=0)
    width = max(map(_column, {letters for letters, _ in filled}), default=0)
    _check_extent(height, width, limit)
    if _is_sparse(height, width, len(filled)):
        strays = _strays([(int(row) - 1, _column(letters)) for letters, row in filled], sheet)
        content = _WHOLE_CELL.sub(lambda cell: b"" if _place(cell[1]) in strays else cell[0], content)
    styles = {style for style, code in formats.items() if _is_percent(code)}
    if suffixes := {style: suffix for style, code in formats.items() if (suffix := _suffix(code))}:
        sheet.suffixes = {suffixes[style] for style in set(_STYLE.findall(content)) if style in suffixes}
    tags = (tag for tag in _CELL.findall(content) if (s := _STYLE.search(tag)) and s[1] in styles) if styles else ()
    sheet.percents = [place for tag in tags if (place := _place(tag))]
    sheet.errors = _xlsx_errors(content, uncalculated)
    ranges = re.findall(rb"""mergeCell\s+ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)""", content)
    sheet.merges = [((int(b) - 1, _column(a)), (int(d) - 1, _column(c))) for a, b, c, d in ranges]
    return sheet, content


def _xlsx_comments(archive: zipfile.ZipFile, member: str) -> list[str]:
    """They are in a part of their own, which the sheet's list of related parts names."""
    folder, name = posixpath.split(member)
    if (related := f"{folder}/_rels/{name}.rels") not in archive.namelist():
        return []
    comments = []
    for relation in ElementTree.fromstring(archive.read(related)):
        part = posixpath.normpath(posixpath.join(folder, relation.get("Target", ""))).lstrip("/")
        if relation.get("Type", "").endswith("/comments") and part in archive.namelist():
            texts = ElementTree.fromstring(archive.read(part)).iterfind(".//{*}comment/{*}text")
            comments += [" ".join("".join(text.itertext()).split()) for text in texts]
    return comments


def _ods_comments(table: bytes) -> list[str]:
    comments = []
    for annotation in table.split(b"<office:annotation")[1:]:
        _, _, paragraphs = annotation.partition(b"</office:annotation>")[0].partition(b"<text:p")
        text = re.sub(r"<[^<>]*>", " ", "<" + paragraphs.decode(errors="replace")) if paragraphs else ""
        comments.append(" ".join(html.unescape(text).split()))
    return comments


def _ods_suffixes(table: bytes) -> set[str]:
    """Each cell holds its text as it is shown, after any comment."""
    bare = b"".join(part.rpartition(b"</office:annotation>")[2] for part in table.split(b"<office:annotation"))
    return {html.unescape(suffix.decode(errors="replace")) for suffix in _ODS_SUFFIX.findall(bare)}


def _scan_xlsx(archive: zipfile.ZipFile, limit: int) -> tuple[dict[str, Sheet], dict[str, bytes]]:
    """What calamine would miss on each sheet, and the members that have had stray cells taken out."""
    formats: dict[bytes, str] = {}
    if "xl/styles.xml" in archive.namelist():
        tree = ElementTree.fromstring(archive.read("xl/styles.xml"))
        custom = tree.iterfind("{*}numFmts/{*}numFmt")
        codes = {"9": "0%", "10": "0.00%"} | {f.get("numFmtId"): f.get("formatCode", "") for f in custom}
        for style, entry in enumerate(tree.iterfind("{*}cellXfs/{*}xf")):
            formats[b"%d" % style] = codes.get(entry.get("numFmtId"), "")
    targets = {r.get("Id"): r.get("Target") for r in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))}
    book, sheets, mended = archive.read("xl/workbook.xml"), {}, dict[str, bytes]()
    for entry in ElementTree.fromstring(book).iterfind("{*}sheets/{*}sheet"):
        target = targets[next(value for key, value in entry.items() if key.endswith("}id"))]
        member = target[1:] if target.startswith("/") else f"xl/{target}"
        sheet, content = _scan_xlsx_sheet(archive.read(member), formats, b'fullCalcOnLoad="1"' in book, limit)
        sheet.comments = _xlsx_comments(archive, member)
        sheets[entry.get("name")] = sheet
        mended |= {member: content} if sheet.strays else {}
    return sheets, mended


def _scan_ods_table(table: bytes, limit: int) -> tuple[Sheet, bytes]:
    def count(tag: bytes, name: bytes) -> int:
        return int(found[1]) if name in tag and (found := re.search(name + rb'="(\d+)"', tag)) else 1

    sheet, filled, top, bottom, left = Sheet(), dict[Place, re.Match[bytes]](), 0, 0, 0
    for match in _ODS_TAG.finditer(table):
        kind, tag = match.groups()
        if kind == b"table-row":
            top, bottom, left = bottom, bottom + count(tag, b"rows-repeated"), 0
            continue
        right = left + count(tag, b"columns-repeated")
        if b"value-type" in tag or b"formula" in tag:
            _check_extent(bottom, right, limit)
            filled[bottom - 1, right - 1] = match
            places = ((row, column) for row in range(top, bottom) for column in range(left, right))
            if b'value-type="percentage"' in tag:
                sheet.percents += places
            elif b'value-type="error"' in tag or b"value-type" not in tag:
                shown = re.match(rb"\s*<text:p>([^<]+)", table[match.end() : match.end() + 80])
                sheet.errors |= dict.fromkeys(places, f"#{shown[1].decode().lstrip('#')}" if shown else NO_VALUE)
            if b"-spanned" in tag:
                far = (top + count(tag, b"rows-spanned") - 1, left + count(tag, b"columns-spanned") - 1)
                sheet.merges.append(((top, left), far))
        left = right
    sheet.comments = _ods_comments(table)
    sheet.suffixes = _ods_suffixes(table)
    if filled and _is_sparse(max(filled)[0], max(column for _, column in filled), len(filled)):
        strays = _strays(list(filled), sheet)
        for match in (filled[place] for place in sorted(strays, reverse=True)):
            end = match.end() if match[0].endswith(b"/>") else table.index(b"</table:table-cell>", match.end()) + 19
            table = table[: match.start()] + b"<table:table-cell/>" + table[end:]
        sheet.errors = {place: text for place, text in sheet.errors.items() if place not in strays}
    return sheet, table


def _repacked(archive: zipfile.ZipFile, mended: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, mended.get(name) or archive.read(name))
    return packed.getvalue()


def _read_zipped(data: bytes, limit: int) -> dict[str, Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    archive = zipfile.ZipFile(io.BytesIO(data))
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
        raise InputError(f"The workbook unpacks to more than {MAX_UNPACKED // 10**6} MB, which is the limit. Split it.")
    if "content.xml" in archive.namelist():
        head, *tables = archive.read("content.xml").split(b"<table:table ")
        scanned = [_scan_ods_table(table, limit) for table in tables]
        sheets, content = [sheet for sheet, _ in scanned], b"<table:table ".join([head, *(t for _, t in scanned)])
        mended = {"content.xml": content} if any(sheet.strays for sheet in sheets) else {}
    else:
        named, mended = _scan_xlsx(archive, limit)
        sheets = list(named.values())
    book = CalamineWorkbook.from_filelike(io.BytesIO(_repacked(archive, mended) if mended else data))
    entries = sorted(
        zip(book.sheets_metadata, sheets, strict=False), key=lambda e: e[0].visible != SheetVisibleEnum.Visible
    )
    for entry, sheet in entries:
        sheet.rows = book.get_sheet_by_name(entry.name).to_python(skip_empty_area=False)
    return {entry.name: sheet for entry, sheet in entries}


def _read_xls(data: bytes) -> dict[str, Sheet]:
    import xlrd

    book = xlrd.open_workbook(file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
    formats = [book.format_map[xf.format_key].format_str or "" for xf in book.xf_list]
    styles = {style for style, code in enumerate(formats) if _is_percent(code)}

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_DATE and 0 < cell.value < 2e6:
            return xlrd.xldate_as_datetime(cell.value, book.datemode).date()
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#ERROR")
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    sheets = {}
    for source in sorted(book.sheets(), key=lambda source: bool(source.visibility)):
        cells = list(source.get_rows())
        of_numbers = {cell.xf_index for row in cells for cell in row if cell.ctype == xlrd.XL_CELL_NUMBER}
        sheets[source.name] = Sheet(
            [[value(cell) for cell in row] for row in cells],
            comments=[" ".join(note.text.split()) for note in source.cell_note_map.values()],
            suffixes={_suffix(formats[style]) for style in of_numbers} - {""},
            percents=[(r, c) for r, row in enumerate(cells) for c, cell in enumerate(row) if cell.xf_index in styles],
            merges=[((top, left), (bottom - 1, right - 1)) for top, bottom, left, right in source.merged_cells],
        )
    return sheets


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


def read_workbook(data: bytes, limit: int) -> dict[str, Sheet]:
    """Each sheet, from cell A1. Hidden sheets come last."""
    refuse_other_formats(data)
    with _as_input_error():
        sheets = _read_zipped(data, limit) if data.startswith(b"PK") else _read_xls(data)
        for sheet in sheets.values():
            check_rows(len(sheet.rows), limit)
            sheet.finish()
        return sheets
