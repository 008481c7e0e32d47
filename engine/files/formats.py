"""Names the formats that are not read, and says what to export instead."""

import io
import re
import zipfile

from ..errors import InputError

_POINTS = "Export its points as CSV, or its surface as LandXML."
_GROUND = "If it holds levels, load it as the ground on the Quantities page, or with `earthwork volumes`."
_GIS = "Export outlines as GeoJSON or DXF, and points as CSV."
_CAD = "Save it as DXF from the CAD program."
_ORIGINAL = "Ask for the spreadsheet or drawing behind it, as XLSX, CSV or DXF."
_UNPACK = "Unpack it, and choose the file inside."
_SHEET = "Save it as XLSX or CSV."
_SIGNATURES = (
    (rb"AC10\d\d", "a DWG drawing", _CAD),
    (rb"[\x08\xc8]\x09\xfe\x02", "a DGN drawing", _CAD),
    (rb"\(DWF V", "a DWF drawing", _CAD),
    (rb"ISO-10303-21;", "an IFC or STEP model", "Export outlines as DXF, and surfaces as LandXML."),
    (rb"\xff\xfe\xff\x0eS\0k\0e\0t\0c\0h", "a SketchUp model", _CAD),
    (rb"%PDF-", "a PDF document", _ORIGINAL),
    (rb"\{\\rtf", "an RTF document", _ORIGINAL),
    (rb"\x89PNG", "a PNG image", _ORIGINAL),
    (rb"\xff\xd8\xff", "a JPEG image", _ORIGINAL),
    (rb"GIF8[79]a|RIFF....WEBP|....ftyp(?:hei|avif)|BM....\0\0\0\0", "an image", _ORIGINAL),
    (rb"II[*+]\0|MM\0[*+]", "a TIFF or GeoTIFF image", _GROUND),
    (rb"LASF", "a LAS or LAZ point cloud", _GROUND),
    (rb"ASTM-E57", "an E57 point cloud", _POINTS),
    (rb"ply\r?\nformat", "a PLY mesh", _POINTS),
    (rb"\x89HDF|CDF[\x01\x02]", "an HDF or NetCDF grid", _POINTS),
    (rb"DSAA\s|DSBB|DSRB", "a Surfer grid", _POINTS),
    (rb"\0\0\x27\x0a", "an ESRI shapefile", _GIS),
    (rb"[\x03\x83\x30].[\x01-\x0c][\x01-\x1f]...\0", "a dBASE (DBF) table", _SHEET),
    (rb"SQLite format 3", "a GeoPackage or SQLite database", _GIS),
    (rb"\0\x01\0\0Standard (?:Jet|ACE)", "an Access or gINT database", "Export the table as XLSX, CSV or AGS."),
    (rb"PAR1[\0-\x1f]", "a Parquet table", _SHEET),
    (rb"\x1f\x8b", "a gzip archive", _UNPACK),
    (rb"7z\xbc\xaf|Rar!\x1a|BZh\d1AY|\xfd7zXZ", "a compressed archive", _UNPACK),
)
_GRID_KEYS = re.compile(r"(?im)^\W*(ncols|nrows|[xy]ll(?:corner|center)|cellsize|north:|south:|rows:|cols:)[\s,;]*-?\d")
_ZIP_MEMBERS = (
    ("xl/workbook.bin", "a binary Excel workbook (XLSB)", _SHEET),
    ("word/document.xml", "a Word document", "Copy its table and paste it, or save the table as XLSX."),
    ("ppt/presentation.xml", "a PowerPoint file", _ORIGINAL),
    (".iwa", "an Apple Numbers or Pages file", _SHEET),
    (".shp", "a zipped ESRI shapefile", _GIS),
    (".kml", "a Google Earth KMZ file", _GIS),
)
_OLE_STREAMS = (
    ("EncryptedPackage", "a workbook with a password", "Save it without one."),
    ("WordDocument", "a Word document", "Copy its table and paste it, or save the table as XLSX."),
    ("Dgn~", "a DGN drawing", _CAD),
    ("RevitPreview", "a Revit model", _CAD),
)


def _refusal(name: str, advice: str) -> InputError:
    return InputError(f"This is {name}, which is not read here. {advice}")


def refuse_other_formats(data: bytes) -> None:
    for signature, name, advice in _SIGNATURES:
        if re.match(signature, data[:40], re.S):
            raise _refusal(name, advice)
    if data.startswith(b"\xd0\xcf\x11\xe0") and not any(n.encode("utf-16-le") in data for n in ("Workbook", "Book\0")):
        found = (entry[1:] for entry in _OLE_STREAMS if entry[0].encode("utf-16-le") in data)
        if known := next(found, None):
            raise _refusal(*known)
    if data.startswith(b"PK\x03\x04"):
        _refuse_archive(data)


def _refuse_archive(data: bytes) -> None:
    try:
        members = [name.lower() for name in zipfile.ZipFile(io.BytesIO(data)).namelist()]
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return  # the workbook reader reports the damage
    for ending, name, advice in _ZIP_MEMBERS:
        if any(member.endswith(ending) for member in members):
            raise _refusal(name, advice)
    if b"opendocument.text" in data[:200]:
        raise _refusal("an OpenDocument text", "Copy its table and paste it, or save the table as ODS.")
    if not any(member.startswith("xl/") or member == "content.xml" for member in members):
        raise _refusal("a ZIP archive", _UNPACK)


def refuse_other_text(text: str) -> None:
    """Text that would otherwise pass for a table of points."""
    if len(set(_GRID_KEYS.findall(text[:1000]))) > 2:
        raise _refusal("an ASCII grid of levels (ESRI or GRASS)", "An ESRI grid can be loaded as the ground.")
    if re.search(r"<kml[\s>]", text[:1000]):
        raise _refusal("a Google Earth KML file", _GIS)
    if re.match(r"(?is)\s*<(?:!doctype html|html|table)|\s*<\?xml.{0,200}Excel\.Sheet", text[:400]):
        raise _refusal("a web page or XML spreadsheet", "Open it in a spreadsheet, and save it as XLSX or CSV.")


def refuse_binary(data: bytes) -> None:
    """Bytes that are text in no encoding. Even UTF-16 has few control codes other than zero."""
    head = data[:2000]
    if len(re.findall(rb"[\x05-\x08\x0e-\x19\x1c-\x1f]", head)) > 2 + len(head) / 40:
        raise unknown_binary()


def unknown_binary() -> InputError:
    return _refusal("a binary file of an unknown kind", "Export it from its own program as CSV, XLSX, DXF or LandXML.")
