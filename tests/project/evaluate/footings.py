"""Small jobs for the tests of footings. The soil weighs 2000 kg/m³."""

import math

from engine.project import Project, Results, new_project, set_value

G = 9.80665
SOIL, WATER = 2000 * G, 1000 * G
SOFT = {"name": "Soil", "thickness": 10, "density": 2000, "stiffness": "elastic", "modulus": 50e6, "poisson_ratio": 0.3}
CLAY = SOFT | {"undrained_strength": 60e3}
SAND = SOFT | {"grain": "coarse", "friction_angle": math.radians(35)}
PAD = {"name": "P", "width": 2, "length": 2, "depth": 1, "given_as": "load", "load": 400e3}


def job(footprints, layers, stress=(), **checks):
    given = {"footprints": footprints, "layers": layers, **dict(stress)}
    return Project.model_validate(new_project().model_dump() | {"stress": given, "settlement": checks})


def dig(width, length, depth, **more):
    return {"name": "Dig", "width": width, "length": length, "depth": depth, "given_as": "excavation"} | more


def sized(project):
    footprints, sizes = Results(project).sizes()
    for path, footprint in footprints.items():
        project = set_value(project, path, footprint)
    return project, sizes


def checks_of(project, kind, index=0):
    return [check for check in Results(project).building().checks[index] if check.kind == kind]


def use_of(project, kind, index=0):
    return max(check.use for check in checks_of(project, kind, index) if check.use is not None)


def verdict(project):
    return Results(project).building().overall_verdict
