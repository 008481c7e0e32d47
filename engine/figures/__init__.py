"""Figures from results, as Plotly's plain dictionaries. The pages show them, and the report draws the same traces."""

__all__: list[str] = []
