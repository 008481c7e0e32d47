"""A PDF page or an image, as a JPEG small enough to keep in a project."""

import io
import threading
import warnings
from dataclasses import dataclass
from typing import Any

from ..errors import InputError
from .text import MAX_BYTES, check_bytes

LONGEST_SIDE, MAX_PIXELS = 3600, 150_000_000
_RENDERING = threading.Lock()  # PDFium is not safe in threads


@dataclass(frozen=True)
class Picture:
    jpeg: bytes
    width: int
    height: int
    pages: int = 1


def _from_pdf(data: bytes, page: int) -> tuple[Any, int]:
    import pypdfium2

    with _RENDERING:
        try:
            document = pypdfium2.PdfDocument(data)
        except pypdfium2.PdfiumError:
            raise InputError("The PDF is damaged, or has a password. Print its page to a new PDF.") from None
        try:
            if not 1 <= page <= len(document):
                raise InputError(f"There is no page {page}. The PDF has {len(document):,}.", "page")
            sheet = document[page - 1]
            return sheet.render(LONGEST_SIDE / max(sheet.get_size())).to_pil().copy(), len(document)
        except pypdfium2.PdfiumError:
            raise InputError(f"Page {page} of the PDF is damaged. Print it to a new PDF.") from None
        finally:
            document.close()


def _from_image(data: bytes) -> Any:
    from PIL import Image, ImageOps

    too_large = InputError(f"The image has more than {MAX_PIXELS:,} pixels, which is the limit. Save it smaller.")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF", "WEBP", "BMP", "GIF"))
            if image.width * image.height <= MAX_PIXELS:
                image.draft("RGB", (LONGEST_SIDE, LONGEST_SIDE))
                upright = ImageOps.exif_transpose(image)
                upright = upright.convert("L" if upright.mode in ("1", "L") else "RGBA")
                upright.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
                return Image.alpha_composite(Image.new("RGBA", upright.size, "white"), upright.convert("RGBA"))
    except Image.DecompressionBombError:
        pass
    except (OSError, ValueError, SyntaxError, EOFError):
        raise InputError("This is not a PDF or an image, or it is damaged. Use a PDF, PNG, JPEG or TIFF.") from None
    raise too_large


def read_picture(data: bytes, page: int = 1) -> Picture:
    check_bytes(len(data), MAX_BYTES)
    image, pages = _from_pdf(data, page) if b"%PDF-" in data[:1024] else (_from_image(data), 1)
    stream = io.BytesIO()
    image.convert("RGB").save(stream, "JPEG", quality=72)
    return Picture(stream.getvalue(), image.width, image.height, pages)
