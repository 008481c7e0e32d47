"""The columns of a schedule of footings."""

import re

from ..tables.multipliers import MULTIPLIER
from ..tables.schema import Column, Schema

_FOOTING = "footing column"
_LOADED = "column service factored total"
PER_LENGTH = (
    r"\bper\s+(m|metre|meter|ft|foot|lf|lin\w*|running)\b"
    r"|\b(kn|kips?|k|lbs?|t)\s*/\s*(m|ft|lf)\b"
    r"|\b(m|metre|meter|ft|foot)\s+run\b"
    r"|\b[kp]lf\b"
)
UPWARD = r"\b(uplift|upwards?|tension|pull)\b"
# Text that tells of a load which the schedule's columns may lack, or says that its loads are not what they seem.
_OF_A_LOAD = re.compile(
    f"{PER_LENGTH} | {UPWARD} | (?-x:{MULTIPLIER})"
    + r"""
    | \d\s*(kn|mn|knm|kpa|kips?|klf|plf|ksf|psf|tsf|lbs?|lbf|tons?|tonnes?|te|tf|kgf?|(?-i:t|k))\b
    | \b(wind|seismic|earthquake|crane|impact|surge|snow|thrust)\b
    | \b(moments?|shears?|horizontal|lateral|overturning|eccentric(ity)?|offset|fixed|brac(ed|ing)|retain(s|ing)?)\b
    | \b(factored|uls|ultimate|lrfd|gross)\b
    | ^(?!.*\b(qk|ll|live|imposed|variable)\b).*\b(gk|dl|dead|permanent|self[-\s]?weight)\b
    | ^(?!.*\b(gk|dl|dead|permanent)\b).*\b(qk|ll|live|imposed)\b
    | \b(water\s*table|ground\s*water|gwl)\b
    | \b(excl\w*|add|added|additional|extra|future|tbc|tba|provisional|superseded)\b
    | \b(notes?|nb|per|each|only|except|not|empty|multiply|factor|reduced|negative|positive|compression|tons|tonnes)\b
    """,
    re.IGNORECASE | re.VERBOSE,
)
SCHEDULE = Schema(
    "a column schedule",
    (
        Column(
            "name", "Name", "text", "name|id|column|footing|~grid", example=("C1", "C2"), allows=f"{_FOOTING} id name"
        ),
        Column("x", "x", "length", "east", example=(0, 6), allows=_FOOTING),
        Column("y", "y", "length", "north", example=(0, 0), allows=_FOOTING),
        Column("width", "B", "length", "width|~size|size east", example=(2, 2.5), allows=f"{_FOOTING} east size"),
        Column("length", "L", "length", "length|size north", example=(2, 2.5), allows=f"{_FOOTING} north size"),
        Column("diameter", "Diameter", "length", "diameter|?d", allows=_FOOTING),
        Column("depth", "Depth", "length", "depth|~d & width", example=(1, 1), allows=f"{_FOOTING} founding d"),
        Column(
            "load",
            "Load",
            "force",
            "load|vertical",
            example=(600e3, 900e3),
            allows=f"{_LOADED} load vertical net gross",
        ),
        Column("pressure", "Pressure", "pressure", "pressure", allows=f"{_LOADED} net gross"),
        Column("moment_x", "Moment towards east", "moment", "moment towards east", allows=_LOADED),
        Column("moment_y", "Moment towards north", "moment", "moment towards north", allows=_LOADED),
        Column("about_x", "Mx, about the x axis", "moment", "moment east", allows=f"{_LOADED} about"),
        Column("about_y", "My, about the y axis", "moment", "moment north", allows=f"{_LOADED} about"),
        Column("horizontal_x", "Horizontal load, east", "force", "horizontal east", allows=f"{_LOADED} load"),
        Column("horizontal_y", "Horizontal load, north", "force", "horizontal north", allows=f"{_LOADED} load"),
    ),
    tuple(("x", "y", size, load) for size in ("width", "diameter") for load in ("load", "pressure")),
    max_rows=2000,
    subject="schedule",
    bearing="load vertical moment horizontal depth pressure d level mass force",
    telling=_OF_A_LOAD,
)
