"""What each kind of table holds: its columns, the headings that mean them, and what a sheet says twice.

Headings are written in the ideas of the vocabulary, which has the words for each in several languages.
"""

from .compaction import PROCTOR
from .field import FIELD_LOG
from .schedule import SCHEDULE
from .survey import LEVELS, OFFSETS, SECTIONS, SURVEY_POINTS, VERTICES

__all__ = ["FIELD_LOG", "LEVELS", "OFFSETS", "PROCTOR", "SCHEDULE", "SECTIONS", "SURVEY_POINTS", "VERTICES"]
