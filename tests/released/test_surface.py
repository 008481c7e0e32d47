"""Each JSON file here records a released commit. Add one for a new release, and never regenerate one."""

import json
from pathlib import Path

import pytest

from tests.released.surface import surface

RELEASES = {path.stem: json.loads(path.read_text(encoding="utf-8")) for path in Path(__file__).parent.glob("*.json")}


@pytest.fixture(scope="module")
def today():
    return surface()


def accepts_old_calls(new, old):
    """Positional parameters keep their places, every one keeps its default, and any new one is optional."""
    positional = [parameter for parameter in old if " positional" in parameter]
    added = set(new) - set(old)
    return (
        new[: len(positional)] == positional
        and set(old) <= set(new)
        and not any(p.endswith(" required") for p in added)
    )


def test_the_rule_for_signatures():
    a, b, c = "a positional_or_keyword required", "b positional_or_keyword 1", "c keyword_only None"
    assert accepts_old_calls([a, b, c], [a, c])
    assert not any(
        accepts_old_calls(new, [a, b]) for new in ([b, a], [a], [a, b[:-1] + "2"], [a, b, "d keyword_only required"])
    )


@pytest.mark.parametrize("release", RELEASES)
def test_names_and_signatures_stand(release, today):
    now = today["names"]
    broken = {
        name: now.get(name)
        for name, old in RELEASES[release]["names"].items()
        if name not in now or not accepts_old_calls(now[name], old)
    }
    assert not broken


@pytest.mark.parametrize("part", ["flags", "keys", "pages"])
@pytest.mark.parametrize("release", RELEASES)
def test_flags_json_keys_and_addresses_stand(release, part, today):
    assert not set(RELEASES[release][part]) - set(today[part])
