from pathlib import Path

from engine.project import Project, Results, load_project

G = 9.80665


def saved(name):
    return load_project((Path(__file__).parents[2] / "faults" / "projects" / f"{name}.json").read_bytes())


def results(**parts):
    return Results(Project.model_validate(parts))
