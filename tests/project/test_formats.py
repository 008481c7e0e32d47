"""The files in frozen/ were made by released versions. They must go on opening, so never regenerate them."""

import base64
import json
import typing
import zlib
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine import InputError
from engine.project import (
    SAMPLES,
    Project,
    Results,
    codec,
    decode_link,
    dump_project,
    encode_link,
    load_project,
    set_value,
)
from engine.project.model.declarations import Model, Number, specs
from tests.project.figures import figures_of
from tests.projects import full_project

FROZEN = Path(__file__).with_name("frozen")
VERSIONS = [f"v{number}" for number in range(1, codec.FORMAT_VERSION + 1)]


def frozen(name):
    return (FROZEN / name).read_text(encoding="utf-8")


def contains(whole, part):
    """Later versions may add fields, but must keep every one of these."""
    if isinstance(part, dict):
        return all(key in whole and contains(whole[key], value) for key, value in part.items())
    return len(whole) == len(part) and all(map(contains, whole, part)) if isinstance(part, list) else whole == part


@pytest.mark.parametrize("v", VERSIONS)
def test_released_files_links_and_autosaves_open_whole(v):
    expected, project = json.loads(frozen(f"{v}-every-value.json")), load_project(frozen(f"{v}-project.json").encode())
    assert contains(project.model_dump(mode="json"), expected)
    (kept,) = json.loads(frozen(f"{v}-autosave.json")).values()
    saved = codec.join_bulk(codec.unpack(kept["text"]), codec.unpack(frozen(f"{v}-autosave-bulk.txt")))
    assert contains(saved.model_dump(mode="json"), expected)
    linked = decode_link(frozen(f"{v}-link.txt"))
    surfaces = expected["quantities"].pop("surfaces")
    assert contains(linked.model_dump(mode="json"), expected)
    assert linked.quantities.surfaces.existing.file == surfaces["existing"]["file"]
    assert linked.quantities.surfaces.record.cut == pytest.approx(Results(project).surface_record().cut)


@pytest.mark.parametrize("v", VERSIONS)
def test_released_samples_give_the_figures_that_they_gave_then(v):
    for link, then in json.loads(frozen(f"{v}-figures.json")).items():
        now = figures_of(Results(decode_link(link)))
        for name, figures in then.items():
            assert now[name] == pytest.approx(figures, rel=1e-9, nan_ok=True), name


def models(model=Project):
    yield model
    for info in model.model_fields.values():
        for inner in (info.annotation, *typing.get_args(info.annotation)):
            if isinstance(inner, type) and issubclass(inner, Model):
                yield from models(inner)


def defaults():
    return {model.__name__: model().model_dump(mode="json") for model in models() if model.__name__ != "SurfaceRecord"}


@pytest.mark.parametrize("v", VERSIONS)
def test_released_defaults_stand(v):
    """Links leave defaults out, so changing one would change old links in silence."""
    assert contains(defaults(), json.loads(frozen(f"{v}-defaults.json")))


def test_every_list_and_count_has_a_limit():
    for model in models():
        for name, info in model.model_fields.items():
            if typing.get_origin(info.annotation) is dict or ... in typing.get_args(info.annotation):
                assert any(getattr(rule, "max_length", None) for rule in info.metadata), (model, name)
        assert all(
            spec.high <= 50_000
            for name, spec in specs(model).items()
            if isinstance(spec, Number) and spec.kind == "count" and name != "seed"
        )


@pytest.mark.parametrize("name", SAMPLES)
def test_samples_survive_a_file_and_fit_a_short_link(name):
    project = SAMPLES[name]()
    assert load_project(dump_project(project)) == project
    assert len(encode_link(project)) < 1800
    assert (decode_link(encode_link(project)) == project) == ("survey" not in name)


def test_a_link_keeps_mistakes_and_can_be_passed_on():
    project = decode_link(encode_link(set_value(full_project(), "fleet.trucks", "a few")))
    assert project.fleet.trucks == "a few"
    assert decode_link(encode_link(project)) == project


def test_older_versions_pass_through_each_migration(monkeypatch):
    link = packed(b'{"name": "Old"}')
    monkeypatch.setattr(codec, "FORMAT_VERSION", 3)
    monkeypatch.setattr(
        codec, "MIGRATIONS", {n: lambda data, n=n: data | {"name": f"{data['name']} {n}"} for n in (1, 2)}
    )
    assert decode_link(link).name == "Old 1 2"


def packed(data):
    return "1." + base64.urlsafe_b64encode(zlib.compress(data)).decode()


LINK = encode_link(SAMPLES["Three pits"]())


@pytest.mark.parametrize(
    ("link", "message"),
    [
        (LINK[:-3], "cut off"),
        (f"{codec.FORMAT_VERSION + 1}{LINK[1:]}", "newer"),
        ("", "damaged"),
        (packed(b"[" * 10**5), "damaged"),
        (packed(b"0" * 3 * 10**6), "more than 2 MB"),
        (packed(b'{"colour": 1}'), "colour"),
        (packed(b'{"fleet": {"payload": NaN}}'), "payload"),
        ("1." + "A" * 29_999, "longer than"),
        (packed(json.dumps({"stress": {"footprints": [{}] * 2001}}).encode()), "more than 2,000 footprints"),
    ],
    ids=range(9),
)
def test_bad_links_say_why(link, message):
    with pytest.raises(InputError, match=message):
        decode_link(link)


@given(st.integers(0, len(LINK) - 3), st.sampled_from("AZaz09-_%é"))
def test_a_changed_link_never_opens_as_another_project(at, character):
    try:
        assert decode_link(LINK[:at] + character + LINK[at + 1 :]) == decode_link(LINK)
    except InputError as error:
        assert "link" in str(error)


def test_a_link_wrapped_by_a_mail_program_opens():
    assert decode_link(f"{LINK[:70]}\n {LINK[70:]}.") == decode_link(LINK)
