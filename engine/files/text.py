"""Bytes to text, and the size limits on what is read."""

import codecs
import re

from ..errors import InputError
from .formats import refuse_binary, refuse_other_formats, refuse_other_text, unknown_binary

MAX_BYTES = 50_000_000
MAX_SURFACE_BYTES = 200_000_000
MAX_ROWS = 200_000
MAX_COLUMNS = 1_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"), (codecs.BOM_UTF32_BE, "utf-32"), (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"), (codecs.BOM_UTF16_BE, "utf-16"),
)  # fmt: skip
_CODE_PAGES = ["cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp932", "gb18030", "cp949"]


def check_bytes(size: int, limit: int = MAX_BYTES) -> None:
    if size > limit:
        raise InputError(f"The file is larger than {limit // 10**6} MB, which is the limit. Split it.")
    if not size:
        raise InputError("The file is empty. Export it again.")


def check_rows(count: int, limit: int = MAX_ROWS) -> None:
    """Titles and headers are allowed for; the rows of data are counted exactly once they are found."""
    if count > limit + 100:
        raise too_many_rows(limit)


def too_many_rows(limit: int) -> InputError:
    return InputError(f"The table has more than {limit:,} rows, which is the limit. Split it.")


def _code_page(data: bytes) -> str:
    """Western text has few accents in a row, and is too short for statistics. Other scripts are detected."""
    sample = data[:200_000]
    as_utf8 = sample.decode("utf-8", "replace")
    if len(re.findall(r"[^\0-\x7f\ufffd]", as_utf8)) > 2 * as_utf8.count("\ufffd"):
        return "utf-8"  # with a stray byte
    if not re.search(rb"[\x80-\xff]{3}|[\x81\x8d\x8f\x90\x9d]", sample):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def decode(data: bytes, encoding: str = "") -> tuple[str, list[str]]:
    """The text with plain line ends, and a note where the encoding had to be inferred."""
    notes = []
    refuse_other_formats(data)
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), encoding)
    head = data[:2000]
    if not encoding:
        refuse_binary(data)
    stated = bool(encoding)
    if not encoding and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text = data.decode(encoding or "utf-8")
    except LookupError:
        raise InputError(
            f"“{encoding}” is not a known text encoding. Use one such as utf-8 or cp1252.", "encoding"
        ) from None
    except UnicodeError:
        if encoding and not stated and b"\0\0\0" in head:
            raise unknown_binary() from None
        if encoding:
            raise InputError(
                f"The file is cut off, or is not {encoding} text. Save it again as UTF-8.", "encoding"
            ) from None
        encoding = _code_page(data)
        text = data.decode(encoding, "replace")
        notes.append(f"The file is not clean UTF-8, and was read as {encoding}. Check any accented names.")
    text = text.rstrip("\0\x1a").lstrip("\ufeff")
    if (zeros := text.count("\0")) > 3:
        raise unknown_binary()
    if zeros:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"Line {line} holds a zero byte, so the file is damaged. Export it again.")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    refuse_other_text(text)
    # Text pasted from a message may still have its code fence.
    return re.sub(r"(?m)^```\w*$", "", text) if text.lstrip().startswith("```") else text, notes
