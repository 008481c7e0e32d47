import io

import xlsxwriter


def xlsx(rows, merges=()):
    """A workbook of these rows. Each merge is (first row, first column, last row, last column)."""
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream) as book:
        sheet = book.add_worksheet()
        for merge in merges:
            sheet.merge_range(*merge, None)
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                if isinstance(cell, tuple):
                    sheet.write_formula(r, c, cell[0], None, cell[1])
                elif cell not in (None, ""):
                    sheet.write(r, c, cell)
    return stream.getvalue()


def as_bytes(sheet):
    return sheet if isinstance(sheet, bytes) else sheet.replace(" / ", "\n").encode()
