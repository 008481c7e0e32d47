"""Readers for the files that people have. Each takes bytes and gives SI values, or raises `InputError`."""

from .drawings import Drawing, Shape, read_drawing, write_dxf, write_geojson
from .lab import LabTest, read_field_log, read_lab_tests
from .schemas import Column, Schema
from .surfaces import read_surfaces
from .tables.table import ReadOptions, Table, read_table

__all__ = [
    "Column",
    "Drawing",
    "LabTest",
    "ReadOptions",
    "Schema",
    "Shape",
    "Table",
    "read_drawing",
    "read_field_log",
    "read_lab_tests",
    "read_surfaces",
    "read_table",
    "write_dxf",
    "write_geojson",
]
