"""The fill's and the pit's inputs, which the borrow and water pages share."""

import contextlib

import streamlit as st

from engine import InputError
from engine.project.evaluate.borrow import chosen_pair, needs_peak, target_water_content
from engine.project.evaluate.compaction import peak_of, specification_of
from engine.units import about, say
from pages.ui import state
from pages.ui.form import Form, chosen_path, grid
from pages.ui.text import markup

_NEEDS = {
    "void_ratio": ("specific_gravity",),
    "porosity": ("specific_gravity",),
    "relative_density": ("max_void_ratio", "min_void_ratio", "specific_gravity"),
}


def _referred(owner: str, name: str, collection: str) -> str:
    names = [row.name for row in state.value(collection)]
    wanted = state.value(f"{owner}.{name}")
    return f"{collection}.{names.index(wanted) if wanted in names else 0}"


class SoilStates:
    """The paths of the source and zone on show, and of their material and specification."""

    def __init__(self, form: Form) -> None:
        self.form, self.drawn = form, set[str]()
        self.source, self.zone = chosen_path("sources", "source"), chosen_path("zones", "zone")
        self.material = _referred(self.source, "material", "materials")
        self.specification = _referred(self.zone, "specification", "specifications")

    def once(self, *paths: str) -> None:
        """Fields that more than one part may need."""
        for path in paths:
            if path not in self.drawn:
                self.form.field(path)
        self.drawn.update(paths)

    def choosers(self) -> None:
        lists = {
            "chosen.source": "sources",
            "chosen.zone": "zones",
            f"{self.source}.material": "materials",
            f"{self.zone}.specification": "specifications",
        }
        self.form.paths(
            *(path for path, rows in lists.items() if len(state.value(rows)) > 1 or self.form.concerns(path))
        )

    def _measure(self, path: str) -> None:
        measure = state.value(path).given_as
        self.form.field(f"{path}.given_as")
        if measure == "specification" and self._no_peak():
            self.form.field(f"{path}.dry_density", "Or its dry density")
        elif measure == "specification":
            st.container().html(f"<small>{markup(self._from_specification())}</small>")  # takes one cell of the grid
        else:
            self.form.field(f"{path}.{measure}")
        if measure == "relative_compaction":
            hint = ""
            with contextlib.suppress(InputError):
                root = state.results().inputs
                hint = (
                    state.units().number(
                        peak_of(chosen_pair(root)[0].follow("material", root)).max_dry_density, "density"
                    )
                    + ", from Compaction"
                )
            self.form.field(f"{path}.max_dry_density", placeholder=hint)
        self.once(*(f"{self.material}.{name}" for name in _NEEDS.get(measure, ())))

    def _no_peak(self) -> bool:
        root = state.results().inputs
        with contextlib.suppress(InputError):
            source, zone = chosen_pair(root)
            return needs_peak(root, zone, source.follow("material", root))
        return False

    def _from_specification(self) -> str:
        root = state.results().inputs
        with contextlib.suppress(InputError):
            rule = specification_of(chosen_pair(root)[1].follow("specification", root))
            return say(
                "From the Compaction page: “{}”, {} {}, in “{}”.",
                state.value(self.specification).name,
                about(rule.limit, "ratio"),
                rule.kind.replace("method", "expected").replace("_", " "),
                state.value(self.material).name,
            )
        return "From the Compaction page."

    def fill_water(self) -> None:
        hint = ""
        with contextlib.suppress(InputError):
            root = state.results().inputs
            source, zone = chosen_pair(root)
            hint = (
                state.units().number(target_water_content(root, zone, source.follow("material", root)), "ratio")
                + ", from Compaction"
            )
        self.form.field(f"{self.zone}.water_content", placeholder=hint)

    def fill(self, volume: str = "") -> None:
        """`volume` is the path of the volume to ask for, by default the zone's."""
        st.subheader("Fill", anchor=False)
        with grid("fill"):
            self.form.field(volume or f"{self.zone}.volume")
            self.fill_water()
            self._measure(self.zone)

    def pit(self, *names: str, with_density: bool = True) -> None:
        st.subheader("Pit", anchor=False)
        with grid("pit"):
            if with_density:
                self._measure(self.source)
            self.once(*(f"{self.source}.{name}" for name in ("water_content", *names)))
