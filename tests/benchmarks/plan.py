import numpy as np

from engine.project import SAMPLES, Project, Results
from engine.project.evaluate.plan import spread_of
from tests.benchmarks.timing import race, show


def large_project(count, capacity):
    random, sample = np.random.default_rng(1), SAMPLES["Three pits"]().model_dump()
    pits, fills = random.uniform(0, 20_000, (2, count, 2))
    zones = [{"name": f"Z{j}", "volume": random.uniform(5e3, 2e4)} for j in range(count)]
    sources = [
        sample["sources"][i % 3]
        | {
            "name": f"S{i}",
            "capacity": capacity * random.uniform(0.5, 1.5),
            "price": random.uniform(0, 5),
            "distances": {f"Z{j}": float(d) for j, d in enumerate(np.hypot(*(fills - pits[i]).T))},
        }
        for i in range(count)
    ]
    ranges = [{"target": "pit_water_content", "name": f"S{i}", "low": 0.05, "high": 0.26} for i in range(10)] + [
        sample["uncertainty"]["ranges"][-1]
    ]
    return Project.model_validate(sample | {"sources": sources, "zones": zones, "uncertainty": {"ranges": ranges}})


def drawing(project):
    results = Results(project)
    plan = results.plan()
    return len(plan.volume), race(lambda: spread_of(results.inputs, plan), rounds=3)[0]


def main():
    ample, short = large_project(200, 20_000), large_project(200, 10_000)
    enough, lacking = race(lambda: Results(ample).plan(), lambda: Results(short).plan(), rounds=3)
    show("200 sources × 200 zones, from project to plan", f"{enough:.2f} s", "about 2 s")
    show("The same when the pits fall short", f"{lacking:.2f} s ({lacking / enough:.1f} times)")
    for routes, seconds in map(drawing, (SAMPLES["Three pits"](), large_project(20, 20_000), ample)):
        show(f"10,000 draws on {routes} routes", f"{seconds:.3f} s", "well under 1 s")


if __name__ == "__main__":
    main()
