"""A project's results, each computed when it is first asked for. Pages, reports and commands all start here."""

import contextlib
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from ..earthwork import Borrow, Plan, Spread, Trips, Water, plan_haul
from ..errors import InputError
from ..foundation.building import Building
from ..foundation.setting import Setting
from ..foundation.sizing import Sizes
from ..survey import CutFill, MassHaul, Surface, compare_surfaces
from ..survey import Site as GradedSite
from ..units import say
from .evaluate.borrow import Pairing, borrow_of, chosen_pair, trips_of
from .evaluate.field import JudgedLog, judge_log
from .evaluate.footing import Site, points_in_the_air, site_of
from .evaluate.footing_loads import outline_of
from .evaluate.inputs import BlankError, Inputs, ProjectError, retrace, tracing, untraced
from .evaluate.plan import job_of, spread_of
from .evaluate.quantities import fill_factor_of, grid_of, mass_haul_of, pad_of, prism_of
from .evaluate.quantities_site import Grading, flat_ground_of, traced_ground_of
from .evaluate.settlement_building import Loading, building_of, loading_of, setting_of
from .evaluate.settlement_earthworks import Earthworks, earthworks_of
from .evaluate.settlement_fill import Fill, fill_of, with_extra_fill
from .evaluate.settlement_sizes import sizes_of
from .evaluate.water import water_of
from .following import Measured, as_measured, measured_on_site
from .model import Project
from .model.borrow import NO_EXTRA
from .model.footing import Footprint
from .model.quantities import SurfaceRecord
from .model.underlay import unscaled
from .site_results import grading_of
from .stored_surface import load_surface, record_of

_NO_FACTOR = "Until then, the balance is for a factor of 1."
T = TypeVar("T")
Memory = dict[str, tuple[Any, Any]]


class Results:
    """Each method raises `InputError` if its inputs are blank or impossible; the error's `field` is a project path.

    `memory` carries the slow results from one version of a project to the next. It holds one entry for each name.
    """

    def __init__(
        self, project: Project, memory: Memory | None = None, progress: Callable[[float], None] | None = None
    ) -> None:
        self.project, self.progress = project, progress
        self._entered = Inputs(project)
        self._memory = {} if memory is None else memory

    @cached_property
    def inputs(self) -> Inputs[Project]:
        """The project, with today's volume in each row that follows a measurement, and any extra fill."""
        return Inputs(with_extra_fill(as_measured(self.project, self.measured), self._extra_fill))

    def _extra_fill(self) -> float:
        on_site = self.project.settlement.fill.source == "site" and self.project.quantities.surfaces.record
        kept = next((zone.extra for zone in self.project.zones if zone.extra is not None), NO_EXTRA)
        return kept if on_site else self.settling_fill().settled.extra

    def settling_fill(self, site: GradedSite | None = None) -> Fill:
        """`site` stands in for the project's own."""
        p, name = self.project, "fill" if site is None else "fill_so_far"
        if p.settlement.fill.source == "site":
            site = site or self.grading().site
        given = p.settlement.fill.model_dump(exclude={"zone", "added"})
        inputs = (given, site or p.quantities.prism, p.stress.layers, p.stress.water_table, p.stress.base)
        return self.remember(name, inputs, lambda: fill_of(self._entered, site))

    def building(self) -> Building:
        """Every footing against the whole list of checks."""
        loading, setting = self.loading(), self._setting()
        return self.remember("building", setting, lambda: building_of(loading, setting, self.progress))

    def loading(self) -> Loading:
        """The loads as the footings' checks take them. Unlike `site`, it does not stop at one footing's mistake."""
        stress = self._entered.child("stress")
        return self.remember("loading", self._loads_and_ground(), lambda: loading_of(stress))

    def _setting(self) -> Setting:
        loading, earthworks, p = self.loading(), self._earthworks(), self.project
        ground = None
        with untraced(), contextlib.suppress(InputError):
            ground = self.ground()
        inputs = (loading, earthworks, ground, p.stress.base, p.stress.doubts, p.settlement)
        return self.remember("setting", inputs, lambda: setting_of(self._entered, loading, earthworks, ground))

    def _earthworks(self) -> Earthworks:
        """Only where they lie matters to a footing, so their typical slopes are not listed as its own inputs."""
        quantities, graded = self._entered.child("quantities"), None
        with untraced():
            if not quantities.model.surfaces.record:
                with contextlib.suppress(InputError):
                    graded = self.grading().site
            return self.remember("earthworks", (quantities.model, graded), lambda: earthworks_of(quantities, graded))

    def sizes(self) -> tuple[dict[str, Footprint], Sizes]:
        """The smallest footings that pass, by their paths, and how the building stands with them."""
        start, loading, setting = self.building(), self.loading(), self._setting()
        return self.remember("sizes", start, lambda: sizes_of(self._entered, loading, setting, start, self.progress))

    def remember(self, name: str, depends_on: Any, compute: Callable[[], T]) -> T:
        if name not in self._memory or self._memory[name][0] != depends_on:
            self._memory.pop(name, None)
            with tracing() as trail:
                self._memory[name] = depends_on, (compute(), trail)
        result, trail = self._memory[name][1]
        retrace(trail)
        return result

    def measured(self, method: str, element: str = "") -> Measured:
        """The cut and fill by one way of measuring. On the site, of an element or of all that no row follows alone."""
        given = self._entered.child("quantities")
        if method == "surfaces":
            return self._on_site(element)
        ways: dict[str, Callable[[], Any]] = {
            "sections": lambda: mass_haul_of(given.child("sections"), 1.0),
            "prism": lambda: prism_of(given.child("prism")),
            "pad": lambda: pad_of(given.child("pad"))[0],
            "grid": lambda: grid_of(given.child("grid")),
        }
        found = self.remember(f"measured_{method}", getattr(given.model, method), ways[method])
        return Measured(found.cut, found.fill, tuple(found.warnings))

    def _on_site(self, element: str) -> Measured:
        if (record := self.project.quantities.surfaces.record) is None:
            return measured_on_site(self.project, self.grading().records, self.grading().warnings, element)
        warnings = tuple(warning for warning in record.warnings if _NO_FACTOR not in warning)
        if record.elements:
            return measured_on_site(self.project, record.elements, warnings, element)
        return Measured(record.cut, record.fill, warnings)

    def pairing_and_borrow(self) -> tuple[Pairing, Borrow]:
        return borrow_of(self.inputs, *chosen_pair(self.inputs))

    def borrow(self) -> Borrow:
        """For the source and zone that the borrow page shows."""
        return self.pairing_and_borrow()[1]

    def trips(self) -> Trips:
        return trips_of(self.inputs, self.borrow())

    def water(self) -> Water:
        return water_of(self.inputs)[1]

    def plan(self) -> Plan:
        def compute() -> Plan:
            job, doubts = job_of(self.inputs)
            with self.inputs.blame():
                plan = plan_haul(job)
            return replace(plan, warnings=(*plan.warnings, *doubts))

        p = self.inputs.model
        inputs = (p.materials, p.specifications, p.sources, p.zones, p.waste_sites, p.bars, p.water, p.fleet, p.terms)
        return self.remember("plan", inputs, compute)

    def spread(self) -> Spread:
        plan = self.plan()
        return self.remember("spread", (plan, self.project.uncertainty), lambda: spread_of(self.inputs, plan))

    def field_log(self) -> JudgedLog:
        p, work = self.project, self.project.fieldwork
        inputs = (
            work.tests,
            work.material,
            work.zone,
            work.rounding,
            work.doubts,
            p.materials,
            p.specifications,
            p.zones,
        )
        return self.remember("field_log", inputs, lambda: judge_log(self.inputs))

    def _loads_and_ground(self) -> tuple[Any, ...]:
        s = self.project.stress
        return (
            s.footprints,
            s.point_loads,
            s.line_loads,
            s.strips,
            s.embankments,
            s.layers,
            s.water_table,
            s.theory,
            s.poisson_ratio,
        )

    def site(self) -> Site:
        """The loads and the ground."""
        s = self.project.stress
        site = self.remember("site", self._loads_and_ground(), lambda: site_of(self.inputs.child("stress")))
        more = (*points_in_the_air(site, s.points), *s.doubts, *unscaled(s.underlay))
        return replace(site, warnings=site.warnings + more) if more else site

    def surface(self, which: str) -> Surface:
        """The "existing", "design" or "later" surface."""
        settings = self._entered.child("quantities").child("surfaces")
        stored = getattr(settings.model, which)
        settings.touch(which)
        if not stored.data:
            again = f" again: “{stored.file}” is not in this project" if stored.file else ""
            raise settings.error(which, f"Load the {which} surface{again}.", BlankError)
        with settings.blame(**{"": which}):
            return self.remember(which, stored, lambda: load_surface(stored))

    def ground(self) -> Surface:
        """The site's ground: from its file, flat, or traced."""
        settings = self._entered.child("quantities").child("surfaces")
        if settings.model.ground == "flat":
            flat = flat_ground_of(settings)
            return self.remember("flat", flat.points.tolist(), lambda: flat)
        if settings.model.ground == "traced":
            return self.remember("traced", settings.model.traced, lambda: traced_ground_of(settings))
        return self.surface("existing")

    def grading(self) -> Grading:
        """The site with its elements."""
        return self.remember("grading", self.project, lambda: grading_of(self))

    def site_factor(self) -> tuple[float, tuple[str, ...]]:
        """The fill factor for the site's balance, which the volumes need not wait for, and why it is 1 if it is."""
        try:
            return fill_factor_of(self._entered), ()
        except ProjectError as error:
            return 1.0, (say("{} {}", error.message, _NO_FACTOR),)

    def cut_fill(self) -> CutFill:
        """The existing surface against the design surface or the level, without the site's elements."""
        settings = self._entered.child("quantities").child("surfaces")
        existing = self.surface("existing")
        design = settings.number("level") if settings.model.against == "level" else self.surface("design")
        boundary = outline_of(settings) if settings.rows("vertices") else None
        stripping, doubts = settings.number("stripping", 0), settings.model.doubts * (boundary is not None)
        fill_factor, why = self.site_factor()
        doubts += why

        def compute() -> CutFill:
            result = compare_surfaces(
                existing,
                design,
                boundary=boundary,
                stripping=stripping,
                fill_factor=fill_factor,
                progress=self.progress,
            )
            return replace(result, warnings=result.warnings + doubts)

        with settings.blame(boundary="vertices"):
            return self.remember("cut_fill", (existing, design, boundary, stripping, fill_factor, doubts), compute)

    def surface_record(self) -> SurfaceRecord:
        """The quantities of the site: from the link that this project came in, or else computed."""
        if record := self.project.quantities.surfaces.record:
            return record
        grading, factor, units = self.grading(), self.site_factor(), self.project.units
        depends_on = (grading.site, factor, units)
        return self.remember("record", depends_on, lambda: record_of(grading, *factor, units))

    def mass_haul(self) -> MassHaul:
        sections = self._entered.child("quantities").child("sections")
        fill_factor = fill_factor_of(self._entered) if sections.model.stations else 1.0
        return self.remember("mass_haul", (sections.model, fill_factor), lambda: mass_haul_of(sections, fill_factor))
