"""The app, installed outside the checkout. The test environment lends its libraries, so nothing is downloaded."""

import shutil
import site
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.browser.driving import ROOT, Server


def run(*command, cwd):
    return subprocess.run(list(map(str, command)), cwd=cwd, check=True, capture_output=True, text=True).stdout


@pytest.mark.parametrize("way", ["wheel", "git", "editable"])
def test_an_installed_copy_starts_themed_and_leaves_no_generic_name(way, tmp_path, visitor):
    source, home = tmp_path / "source", tmp_path / "environment"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".git", ".venv", "*cache*", "docs", "tests"))
    run(sys.executable, "-m", "venv", "--without-pip", home, cwd=tmp_path)
    packages, scripts = (Path(sysconfig.get_path(name, vars={"base": home})) for name in ("purelib", "scripts"))
    (packages / "lent.pth").write_text("\n".join(site.getsitepackages()))
    pip, target = (scripts / "python", "-m", "pip"), ["-e", source]
    if way == "wheel":
        run(*pip, "wheel", "--no-deps", "--no-build-isolation", source, cwd=tmp_path)
        target = list(tmp_path.glob("*.whl"))
    elif way == "git":
        for words in ("init", "add -A", "-c user.name=Test -c user.email=test@example.org commit -m test"):
            run("git", *words.split(), cwd=source)
        target = [f"git+{source.as_uri()}"]
    run(*pip, "install", "--no-deps", "--no-build-isolation", "--ignore-installed", *target, cwd=tmp_path)
    assert {path.name.partition("-")[0] for path in packages.iterdir()} == {
        "earthwork",
        "earthwork_planner",
        "lent.pth",
    }

    where = run(scripts / "python", "-c", "import earthwork.engine.stress as s; print(s.__file__)", cwd=tmp_path)
    assert where.startswith(str(source if way == "editable" else packages))
    with Server([scripts / "earthwork"], cwd=tmp_path) as server:
        app = visitor().open(f"{server.url}/footing")
        app.shows(Stress_increase="92.84 kPa")  # four corners of 2 × 1.5 at z 2, each 0.15474, under 150 kPa
        assert (
            app.page.evaluate("getComputedStyle(document.querySelector('.stApp')).backgroundColor")
            == "rgb(255, 254, 251)"
        )
        if way == "wheel":
            assert app.click("Report").download("PDF").path().read_bytes().startswith(b"%PDF")
