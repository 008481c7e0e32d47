"""The project: its model, its results, and the files and links that carry it."""

from .codec import FORMAT_VERSION, decode_link, dump_project, encode_link, load_project
from .edits import get_value, set_value
from .model import Project
from .results import Results
from .samples import SAMPLES, new_project

__all__ = [
    "FORMAT_VERSION",
    "SAMPLES",
    "Project",
    "Results",
    "decode_link",
    "dump_project",
    "encode_link",
    "get_value",
    "load_project",
    "new_project",
    "set_value",
]
