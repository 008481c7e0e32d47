"""Places the app under one `earthwork` package, so that no generic name lands in site-packages."""

import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SHIPPED = ("app.py", "engine", "pages", ".streamlit")


class LayoutHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        init = Path(self.scratch.name, "__init__.py")
        root = Path(self.root)
        files = {str(init): "earthwork/__init__.py"}
        if version == "editable":
            # A copy would go stale, so the package looks in the checkout instead.
            init.write_text(f"__path__ = [{str(root)!r}]\n", encoding="utf-8")
            build_data["force_include_editable"] = files
            return
        init.write_text('"""Earthwork Planner. The calculations are in `earthwork.engine`."""\n', encoding="utf-8")
        for name in SHIPPED:
            for path in [root / name, *(root / name).rglob("*")]:
                if path.is_file() and "__pycache__" not in path.parts and path.name != "secrets.toml":
                    files[str(path)] = f"earthwork/{path.relative_to(root).as_posix()}"
        build_data["force_include"] = files

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
