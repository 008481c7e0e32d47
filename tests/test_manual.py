import doctest
import re
import shlex
import shutil
from pathlib import Path

from engine.cli import main

ROOT = Path(__file__).parents[1]
REFERENCE = ROOT / "docs" / "reference.md"


def test_the_python_examples():
    result = doctest.testfile(str(REFERENCE), module_relative=False, encoding="utf-8")
    assert result.attempted > 10 and not result.failed


def test_the_command_examples(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "tests" / "data", tmp_path, dirs_exist_ok=True)
    shutil.copy(ROOT / "tests" / "project" / "frozen" / "v2-project.json", tmp_path / "project.json")
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"(?m)^earthwork (.*)", REFERENCE.read_text(encoding="utf-8"))
    assert [main(shlex.split(command)) for command in commands] == [0] * 9


def test_every_link_in_the_manual_leads_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
