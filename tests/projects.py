"""A project with every part filled in, and every sheet that can be made from one."""

from functools import partial

from engine.project import SAMPLES, Project, get_value
from engine.project.model.declarations import Model, specs
from engine.sheets import (
    borrow,
    compaction,
    compaction_tools,
    field,
    field_daily,
    footing,
    footing_newmark,
    plan,
    plan_bill,
    quantities,
    quantities_site,
    settlement,
    settlement_checks,
    settlement_sizes,
    settlement_views,
    water,
)

SHEETS = [
    function
    for module in (
        borrow,
        compaction,
        compaction_tools,
        field,
        plan,
        footing,
        quantities,
        quantities_site,
        settlement,
        settlement_checks,
        settlement_sizes,
        settlement_views,
        water,
        plan_bill,
        field_daily,
        footing_newmark,
    )
    for name, function in vars(module).items()
    if name.endswith(("_sheet", "_summary")) and not name.startswith("_") and function.__module__ == module.__name__
] + [partial(field.log_sheet, along=along) for along in ("date", "station")]


def rows(names, *values):
    return [dict(zip(names.split(), row, strict=False)) for row in values]


def full_project():
    data = SAMPLES["Three pits"]().model_dump()
    road, building = SAMPLES["Road embankment"]().model_dump(), SAMPLES["Building footings"]().model_dump()
    data["materials"][0].update(
        oversize=0.15,
        absorption=0.02,
        max_void_ratio=0.8,
        min_void_ratio=0.4,
        reported_max=1860,
        reported_optimum=0.13,
        coarse_compacted_density=1714,
        coarse_loose_density=1426,
        fine_loose_density=1300,
    )
    weighed = rows(
        "mould_mass filled_mass tin tin_wet tin_dry",
        (4, 5.75, 0.01, 0.066, 0.06),
        (4, 5.9, 0.01, 0.068, 0.06),
        (4, 5.87, 0.01, 0.07, 0.06),
    )
    data["materials"][1].update(
        entry="masses",
        points=weighed,
        effort="custom",
        rammer_mass=2.5,
        drop=0.3,
        layers=3,
        blows=25,
        mould_volume=944e-6,
    )
    data["specifications"] += ({"name": "Core", "kind": "air_voids", "air_voids": 0.08, "lift": 0.25, "passes": 8},)
    data["zones"] += ({"name": "Core", "volume": 30_000, "specification": "Core"},)
    for source in data["sources"]:
        source["distances"]["Core"] = 1500 + source["distances"]["Embankment"] / 2
        source.update(unusable_share=0.05, stripping=0.1, capacity=26_000)
    cut = {
        "name": "Cut",
        "kind": "cut",
        "given_as": "void_ratio",
        "void_ratio": 0.6,
        "water_content": 0.12,
        "capacity": 9000,
        "unusable_share": 0.2,
        "price": 0.5,
        "stripping": 0.05,
        "distances": {"Embankment": 400, "Core": 900, "Tip": 2000},
    }
    data["sources"] += (cut,)
    data.update(
        waste_sites=[{"name": "Tip", "capacity": 1000, "price": 3}],
        bars=[{"material": "Clayey gravel", "zone": "Core"}],
    )
    data["water"].update(loss_allowance=0.1, evaporation=0.001, lift_area=5000)
    data["fleet"].update(trucks=5, rollers=1, water_trucks=1, water_cycle=14_400, payload=16_500, roller_speed=0.45)
    data["uncertainty"].update(
        draws=500,
        ranges=rows(
            "target name low high",
            ("volume", "Core", 28e3, 33e3),
            ("fill_dry_density", "Sandy clay", 0.98, 1.03),
            ("distance", "River pit", 0.9, 1.2),
            ("payload", "", 15e3, 17e3),
        ),
    )
    data["fieldwork"] = road["fieldwork"] | {
        "lots": [{"name": "A", "volume": 3000}],
        "reading": {
            "sand_before": 5.912,
            "sand_after": 2.378,
            "cone_volume": 1.114e-3,
            "sand_density": 1300,
            "soil_mass": 2.883,
            "water_content": 0.07,
        },
        "rapid": {
            "wet_density": 2070,
            "water_content": 0.1,
            "field_wet_density": 2000,
            "field_water_content": 0.11,
            "points": rows("added_water wet_density", (0, 2010), (0.02, 2100), (0.04, 2110)),
        },
    }
    data["laboratory"].update(
        state={
            "specific_gravity": 2.7,
            "dry_density": 1700,
            "water_content": 0.17,
            "max_void_ratio": 0.8,
            "min_void_ratio": 0.4,
        },
        index={
            "shrinkage_limit": 0.226,
            "shrinkage_ratio": 1.67,
            "specific_gravity": 2.66,
            "plasticity_index": 0.17,
            "passing_no4": 1,
            "passing_no40": 0.81,
        },
        cohesionless={"relative_density": 0.6},
    )
    outline = rows("x y", (0, 20), (6, 20), (6, 24), (0, 26))
    data["stress"] = building["stress"] | {
        "footprints": [
            building["stress"]["footprints"][1] | {"moment_y": 700e3},
            building["stress"]["footprints"][-1],
            {"name": "Basement", "shape": "polygon", "vertices": outline, "given_as": "excavation", "depth": 2},
        ],
        "point_loads": rows("name x y force", ("Mast", 10, 10, 2e5)),
        "line_loads": rows("name x y intensity", ("Wall", -3, 0, 3e4)),
        "strips": rows("name x y pressure width bearing", ("Road", 0, -8, 2e4, 6, 1.5)),
        "embankments": rows("name x y height density width left_slope right_slope", ("Bund", 35, 0, 2, 1900, 3, 4, 4)),
    }
    data["quantities"] = SAMPLES["Platform from a survey"]().model_dump()["quantities"] | {
        "sections": {
            "stations": rows("station cut_area fill_area", (0, 0, 0), (100, 40, 0), (200, 10, 12), (300, 0, 90)),
            "free_haul": 50,
        },
        "prism": {"width": 8, "height": 2, "end_height": 3, "side_slope": 2, "length": 100},
        "pad": {"vertices": outline, "ground_level": 10, "level": 8, "side_slope": 1.5},
        "grid": {"level": 50, "points": rows("x y ground", (0, 0, 51), (10, 0, 50.5), (0, 10, 49.5), (10, 10, 52))},
    }
    frame = SAMPLES["Frame on nine pads"]().model_dump()
    data["stress"].update(layers=frame["stress"]["layers"], base=12)
    data["stress"]["footprints"][0].update(horizontal_x=50e3)
    data["settlement"] = frame["settlement"] | {"base_friction": 0.5}
    site = data["quantities"]["surfaces"]
    pit = {
        "name": "Pond",
        "kind": "pit",
        "level": 50,
        "vertices": rows("x y", (120, 60), (150, 60), (150, 90), (120, 90)),
    }
    site.update(later=site["design"], elements=[pit], bands={"dozer_rate": 2, "scraper_rate": 3})
    return Project.model_validate(data)


def field_paths(project, path=""):
    """The path and declaration of every field."""
    node = get_value(project, path)
    if isinstance(node, tuple):
        for index in range(len(node)):
            yield from field_paths(project, f"{path}.{index}")
    elif isinstance(node, Model):
        for name in type(node).model_fields:
            if name in specs(type(node)):
                yield f"{path}.{name}".strip("."), node.field(name)[1]
            else:
                yield from field_paths(project, f"{path}.{name}".strip("."))
