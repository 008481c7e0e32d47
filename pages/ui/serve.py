"""Starts Streamlit with the libraries already loaded, so that the first visitor does not wait for them."""

import importlib
import sys

from streamlit.web.cli import main

from engine.project import SAMPLES, Results

if __name__ == "__main__":
    for module in ("pandas", "plotly.io", "engine.report"):
        importlib.import_module(module)
    sample = next(iter(SAMPLES.values()))()
    sample.units.format(Results(sample).plan().cost, "money")
    main(["run", *sys.argv[1:]], prog_name="streamlit")
