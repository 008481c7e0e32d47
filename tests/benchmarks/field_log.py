import numpy as np

from engine.files import read_field_log
from engine.project import SAMPLES, Results, set_value
from engine.project.evaluate.field import summarise_lots
from engine.project.imports import field_tests_from
from tests.benchmarks.timing import peak_megabytes, race, show


def judging(count):
    """From the file's bytes to verdicts and lot statistics."""
    random, project = np.random.default_rng(1), SAMPLES["Road embankment"]()
    readings = zip(random.normal(128, 3, count), random.normal(13, 1.2, count), strict=True)
    rows = (
        f"T{i},2026-05-{1 + i % 28:02},L{i // 200},{i % 900}+50,{density:.1f},{water:.1f},"
        f"{f'T{i - 1}' * (i % 20 == 7)}\n"
        for i, (density, water) in enumerate(readings)
    )
    data = ("Test,Date,Lot,Station,Wet density (pcf),Water content (%),Retest of\n" + "".join(rows)).encode()

    def judge():
        results = Results(set_value(project, "fieldwork.tests", field_tests_from(read_field_log(data))))
        assert len(summarise_lots(results.inputs, results.field_log())) == count // 200

    return judge


def main():
    small, large = judging(10_000), judging(100_000)
    tenth, whole = race(small, large, rounds=3)
    show("100,000 field tests, read and judged", f"{whole:.2f} s", "about 2 s")
    least, most = peak_megabytes(small), peak_megabytes(large)
    show("Against 10,000: time; memory", f"{whole / tenth:.1f}; {most / least:.1f} times ({most:.0f} MB)", "about 10")


if __name__ == "__main__":
    main()
