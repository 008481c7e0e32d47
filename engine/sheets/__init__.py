"""Results set out for reading: headline figures, pictures, tables and working.

The pages, the PDF and the workbook all show these same sheets, so they cannot disagree.
"""

__all__: list[str] = []
