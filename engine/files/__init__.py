"""Readers for the files that people have. Each takes bytes and gives SI values, or raises `InputError`."""

from .compaction import read_lab_tests
from .compaction_table import LabTest
from .drawings import Drawing, Shape, read_drawing, write_dxf, write_geojson
from .field_log import read_field_log
from .sections import read_sections
from .surface_export import write_dxf_faces, write_landxml
from .surfaces import Survey, read_surfaces, read_survey
from .tables.options import ReadOptions
from .tables.reader import read_table
from .tables.reading import Reading
from .tables.schema import Column, Schema
from .tables.table import Table

__all__ = [
    "Column",
    "Drawing",
    "LabTest",
    "ReadOptions",
    "Reading",
    "Schema",
    "Shape",
    "Survey",
    "Table",
    "read_drawing",
    "read_field_log",
    "read_lab_tests",
    "read_sections",
    "read_surfaces",
    "read_survey",
    "read_table",
    "write_dxf",
    "write_dxf_faces",
    "write_geojson",
    "write_landxml",
]
