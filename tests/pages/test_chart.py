import json

import plotly.graph_objects as go
from streamlit.testing.v1 import AppTest


def draw():
    from engine.figures.base import Plot
    from engine.project import Project
    from pages.ui.chart import chart

    plot = Plot(Project().units, ("x", "length"), ("y", "length"))
    plot.line([0, 9], [0, 9])
    plot.points([1, 2], [3, 4], "Pass", "#00aa00", hover=["T1", "<b>"])
    plot.points(5, 6, "Fail", "#aa0000", "x", 12)
    chart("Tests", plot.figure, "tests")


def test_marks_drawn_as_one_trace_keep_their_own_place_style_and_name():
    (chart,) = AppTest.from_function(draw, default_timeout=60).run().get("plotly_chart")
    line, marks = go.Figure(json.loads(chart.proto.spec)["data"]).data
    assert line.mode == "lines"
    assert list(zip(marks.x, marks.y, marks.marker.color, marks.marker.symbol, marks.hovertext, strict=True)) == [
        (1, 3, "#00aa00", "circle", "Pass, T1"),
        (2, 4, "#00aa00", "circle", "Pass, &lt;b&gt;"),
        (5, 6, "#aa0000", "x", "Fail"),
    ]
