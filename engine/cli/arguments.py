"""The commands' arguments."""

import argparse
import re
from typing import Any, NoReturn

from .. import __version__

# For a question that a reader asks, the flags that answer it and where argparse keeps each.
HINTS = {
    "units": (("--units", "units"), ("--column-unit", "column_unit")),
    "layers": (("--layer", "layer"),),
    "order": (("--order", "order"),),
    "decimal": (("--decimal", "decimal"),),
    "day_first": (("--dates", "dates"),),
    "columns": (("--column", "column"),),
    "layout": (("--layout", "layout"), ("--header-row", "header_row")),
    "switched": (("--switch", "switch"),),
    "tolerance": (("--tolerance", "tolerance"),),
    "walled": (("--wall", "wall"), ("--limit", "limit")),
    "sheet": (("--sheet", "sheet"),),
    "encoding": (("--encoding", "encoding"),),
}


class _Parser(argparse.ArgumentParser):
    def __init__(self, **settings: Any) -> None:
        super().__init__(allow_abbrev=False, **settings)
        # So that "--at -3,-1,4" and "--pressure '-50 kPa'" are values, not unknown flags.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See {self.prog} --help.\n")


def _reading(command: argparse.ArgumentParser) -> None:
    group = command.add_argument_group("reading a table, where the file leaves it open")
    group.add_argument("--sheet", default="", help="the sheet of a workbook")
    group.add_argument("--encoding", default="", help="such as cp1250")
    group.add_argument("--decimal", choices=(".", ","), default="", metavar="MARK", help="the decimal mark: . or ,")
    group.add_argument("--dates", choices=("day-first", "month-first"))
    group.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="KEY=N",
        help="such as dry_density=3, counting from 1; 0 uses none",
    )
    group.add_argument("--layout", choices=("upright", "sideways"), help="sideways: each quantity has a row")
    group.add_argument("--header-row", type=int, metavar="N", help="the line on which the header ends; 0 for none")
    group.add_argument("--column-unit", action="append", default=[], metavar="KEY=UNIT", help="such as dry_density=pcf")


def _shrinkage(command: argparse.ArgumentParser) -> None:
    group = command.add_mutually_exclusive_group()
    group.add_argument("--shrinkage", metavar="PERCENT", help="1 − compacted/bank")
    group.add_argument("--fill-factor", metavar="F", help="bank/compacted; 1 by default")


def _proctor(command: argparse.ArgumentParser) -> None:
    command.add_argument("--fit", default="akima", help="akima, spline, top_three, highest, cubic or parabola")
    command.add_argument("--specific-gravity", metavar="GS", help="for tests that give none")


def _field(command: argparse.ArgumentParser) -> None:
    command.add_argument("--min-compaction", metavar="PERCENT", help="the least relative compaction")
    command.add_argument("--dry-side", metavar="POINTS", help="how far below optimum the water content may be")
    command.add_argument("--wet-side", metavar="POINTS", help="how far above")
    command.add_argument("--max-dry-density", metavar="QUANTITY", help='for tests that give none, such as "120.5 pcf"')
    command.add_argument("--optimum", metavar="PERCENT", help="with --max-dry-density")
    command.add_argument("--rounding", choices=("tenth", "whole", "none"), help="before judging; tenth by default")
    command.add_argument(
        "--project", metavar="FILE", help="take materials, zones and specifications from a project file"
    )


def _stress(command: argparse.ArgumentParser) -> None:
    command.add_argument("--pressure", required=True, metavar="QUANTITY", help='such as "100 kPa"')
    command.add_argument("--at", required=True, metavar="X,Y,Z", help="in metres; Z is the depth")
    command.add_argument(
        "--layer", action="append", default=[], metavar="L", help="a DXF layer, or the end of its name; may be repeated"
    )
    command.add_argument(
        "--switch",
        action="append",
        type=int,
        default=[],
        metavar="N",
        help="take this region of a DXF the other way, as loaded or not; may be repeated",
    )
    command.add_argument("--theory", choices=("boussinesq", "westergaard", "2:1"), default="boussinesq")
    command.add_argument("--poisson-ratio", default="0", metavar="NU", help="for Westergaard")
    command.add_argument("--export", metavar="OUT", help="also write the footprints to a .geojson or .dxf file")


def _ground(command: argparse.ArgumentParser) -> None:
    command.add_argument("--surface", default="", metavar="NAME", help="which of the ground file's surfaces")
    command.add_argument("--order", default="", help="of a point file without a header: PNEZD, PENZD, XYZ or NEZ")
    command.add_argument("--longest-edge", metavar="QUANTITY", help="trim triangles at the edge of points beyond this")
    command.add_argument(
        "--layer", action="append", default=[], metavar="L", help="a layer of the ground's DXF; may be repeated"
    )
    command.add_argument("--height-units", default="", metavar="U", help="the unit of the ground's levels")
    command.add_argument("--tolerance", metavar="QUANTITY", help='thin a grid to within, say, "20 mm"')
    command.add_argument("--strip", metavar="QUANTITY", help='topsoil, such as "150 mm"')
    _shrinkage(command)


def _volumes(command: argparse.ArgumentParser) -> None:
    command.add_argument("design", nargs="?", metavar="DESIGN")
    command.add_argument("--level", metavar="QUANTITY", help='such as "1190 ft"')
    command.add_argument("--design-surface", default="", metavar="NAME", help="which surface of DESIGN")
    command.add_argument("--boundary", metavar="FILE", help="measure only inside this drawing's outlines")
    _ground(command)


def _grade(command: argparse.ArgumentParser) -> None:
    command.add_argument("--outline", required=True, metavar="FILE", help="a drawing with one outline")
    command.add_argument(
        "--outline-layer", action="append", default=[], metavar="L", help="its DXF layer; may be repeated"
    )
    level = command.add_mutually_exclusive_group(required=True)
    level.add_argument("--level", metavar="QUANTITY", help='such as "103 m"')
    level.add_argument("--balance", action="store_true", help="find the level at which cut makes the fill")
    level.add_argument("--dig", metavar="QUANTITY", help='find the floor of a pit that gives, say, "9000 m3"')
    command.add_argument("--lowest", metavar="QUANTITY", help="the lowest level permitted")
    command.add_argument("--cut-slope", required=True, metavar="H", help="horizontal to 1 vertical; 0 is vertical")
    command.add_argument("--fill-slope", metavar="H", help="likewise; not needed with --dig")
    command.add_argument("--corners", choices=("round", "sharp"), default="round")
    command.add_argument("--limit", metavar="QUANTITY", help="end the slopes in a vertical face this far out")
    command.add_argument("--wall", action="store_true", help="end them in a vertical face at the survey's edge")
    command.add_argument("--export", metavar="OUT", help="also write the design to a .xml or .dxf file")
    _ground(command)


def _masshaul(command: argparse.ArgumentParser) -> None:
    command.add_argument("--free-haul", metavar="QUANTITY", help='such as "150 m"')
    command.add_argument("--prismoidal", action="store_true", help="where the spacing allows")
    _shrinkage(command)


def _report(command: argparse.ArgumentParser) -> None:
    command.add_argument("-o", "--output", required=True, metavar="OUT", help="a .pdf or .xlsx file")
    command.add_argument(
        "--topic",
        action="append",
        default=[],
        help="quantities, compaction, borrow, water, plan, field, footing or settlement",
    )
    command.add_argument(
        "--parts", metavar="LIST", help="of the PDF after its first page: inputs,figures,tables,working, or none"
    )
    command.add_argument(
        "--daily",
        action="append",
        metavar="DATE",
        help="write the daily field report for this date instead; may be repeated",
    )
    command.add_argument("--url", default="", help="the address of a hosted copy, for the share link in the PDF")


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="earthwork", description="Earthwork Planner. Without a command, starts the app.")
    top.add_argument("--version", action="version", version=f"Earthwork Planner {__version__}")
    top.add_argument("--port", type=int, help="8501 by default")
    top.add_argument("--address", help="the address to listen on; this computer alone by default")
    top.add_argument("--base-path", help="serve under this sub-path")
    top.add_argument(
        "--store", metavar="URL", help="the database for shared projects, or off; SQLite in your data folder by default"
    )
    commands = top.add_subparsers(dest="command", metavar="COMMAND")

    def add(name: str, summary: str, file: str = "file") -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("file", metavar=file.upper())
        command.add_argument("--json", action="store_true", help="print JSON, in SI")
        if name not in ("report", "foundations", "compare"):
            _reading(command)
        if name in ("stress", "volumes", "grade", "masshaul"):
            command.add_argument(
                "--units", default="", metavar="U", help="the file's unit of length, such as m, mm, ft, in or usft"
            )
        return command

    _proctor(add("proctor", "the peak of each compaction test in a table or AGS file"))
    _field(add("field", "judge a log of field density tests"))
    _stress(add("stress", "the stress under the footprints of a DXF, GeoJSON, WKT or vertex file"))
    _volumes(add("volumes", "cut and fill between the ground and a design surface or a level", "existing"))
    _grade(add("grade", "a pad or pit with side slopes, on the ground", "ground"))
    _masshaul(add("masshaul", "volumes and the mass-haul ordinates from a table of end areas"))
    add("foundations", "each footing's verdict, and every check behind it", "project")
    add("compare", "the inputs and results that differ between two project files", "first").add_argument(
        "other", metavar="SECOND"
    )
    _report(add("report", "a PDF or XLSX report of a project file", "project"))
    return top
