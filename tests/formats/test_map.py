"""Stored maps keep opening, and damaged ones are refused."""

import json
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import nlpresolve
from nlpresolve._formats.nlmap import format_map, read_map
from nlpresolve._insight.explain import explain
from nlpresolve._model.profile import SolverProfile, Tolerances
from nlpresolve._steps.kinds import STEP_KINDS
from nlpresolve._steps.map import Map
from tests.reference import Builder

from .answers import text_answer
from .maps import pack, unpack
from .meaning import rewrite
from .models import every_segment

# Each stands for users' stored maps, so it is never regenerated. The release of its format wrote it, and
# from it the .txt (by `explain '*' --all`) and the .json (by `postsolve` of the .sol) beside it.
SAMPLES = Path(__file__).parents[1] / "samples"
ANSWERED = ("format1", "format1-units", "format1-paper", "format1-nothing-left", "format2", "format2-force")
ANSWERED += ("format4",)
SAMPLE = SAMPLES / "format2.nlmap"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "out.nlmap"


@pytest.fixture(params=[False, True], ids=["as stored", "saved again"])
def stored(request, path):
    """The path of a sample, or of a copy in the newest format."""

    def find(name):
        if request.param:
            path.write_bytes(b"".join(format_map(read_map(SAMPLES / f"{name}.nlmap"))))
        return path if request.param else SAMPLES / f"{name}.nlmap"

    return find


@pytest.mark.parametrize("name", ANSWERED)
def test_a_stored_map_still_restores_its_answer(stored, name):
    expected = json.loads((SAMPLES / f"{name}.json").read_text())
    solution = nlpresolve.postsolve(stored(name), SAMPLES / f"{name}.sol")
    assert (solution.status, solution.objective) == ("solved", pytest.approx(expected["objective"]))
    for field in ("x", "duals", "lower_duals", "upper_duals"):
        assert_allclose(getattr(solution, field), expected[field], rtol=1e-9, atol=1e-10, err_msg=field)
    original = read_map(stored(name)).map.original
    assert (list(original.col_names), list(original.row_names)) == (expected["columns"], expected["rows"])


@pytest.mark.parametrize("name", [*ANSWERED, "format1-proof"])
def test_a_stored_map_still_explains_every_name(stored, name, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    assert explain(read_map(stored(name)), "*", True) == (SAMPLES / f"{name}.txt").read_text().splitlines()


def test_the_samples_hold_what_they_stand_for():
    headers = {path.stem: unpack(path.read_bytes()) for path in SAMPLES.glob("*.nlmap")}
    assert all(header["version"] == int(name[6]) for name, (header, _) in headers.items())
    assert headers["format1-units"][1]["reduced.units"].max() > 1 and headers["format1-proof"][0]["gap"] == 2
    assert {kind for header, _ in headers.values() for kind in header.get("steps", ())} == set(STEP_KINDS)


def test_a_map_is_laid_out_as_documented_and_reads_back(source, target, path):
    every_segment().write(source)
    with pytest.warns(nlpresolve.NlpresolveWarning, match="imported function steam"):
        rewrite(source, target, "lm")
    header, arrays = unpack(path.read_bytes())
    newest = [name for key in "24" for name in unpack((SAMPLES / f"format{key}.nlmap").read_bytes())[1]]
    page = (Path(__file__).parents[2] / "docs" / "map-format.md").read_text()
    assert all(f"`{key}`" in page for key in (*header, *header["profile"], *STEP_KINDS))
    assert all(f"{name.rpartition('.')[2]}`" in page for name in (*arrays, *newest))
    assert b"".join(format_map(read_map(path))) == path.read_bytes()


def test_a_proof_of_infeasibility_reads_back(source, target, path, cli):
    m = Builder()
    m.equal("fix", m.var("x", upper=1), 2)
    m.write(source)
    cli(source, target, code=3)
    proof = read_map(path).map.proof
    assert (sorted(proof.constraint), proof.gap) == ([0, 1], pytest.approx(1))


def test_a_model_with_nothing_in_it_comes_back(source, target, path):
    Builder().write(source, names=False)
    rewrite(source, target)
    target.with_suffix(".sol").write_bytes(text_answer([], [0]))
    solution = nlpresolve.postsolve(path, target.with_suffix(".sol"))
    assert (solution.status, solution.x.tolist()) == ("solved", [])


@pytest.mark.parametrize("name", ["format1-units", "format2"])
@pytest.mark.parametrize("unit", [0.0, -2.0, np.nan, np.inf])
def test_a_unit_must_be_positive(path, name, unit):
    header, arrays = unpack((SAMPLES / f"{name}.nlmap").read_bytes())
    (units,) = (array for key, array in arrays.items() if key.endswith((".units", ".unit")))
    units[0] = unit
    path.write_bytes(pack(header, arrays))
    with pytest.raises(nlpresolve.InputError, match="damaged"):
        read_map(path)


def test_the_solvers_profile_is_stored(path):
    stored = read_map(SAMPLE)
    profile = SolverProfile(1e-6, True, 0.1, 0.2, -1e9, 1e10, True, Tolerances(1e-3, 2e-3, 3e-3))
    assert all(ours != default for ours, default in zip(profile[:8], SolverProfile()[:8], strict=True))
    path.write_bytes(b"".join(format_map(stored._replace(map=stored.map._replace(profile=profile)))))
    assert read_map(path).map.profile == profile


def test_the_format_covers_every_field_of_a_map():
    """A field that is added to Map and not stored would make postsolve from a file go wrong silently."""
    assert Map._fields == (
        "original",
        "method",
        "profile",
        "stack",
        "kept_because",
        "proof",
        "needs_libraries",
        "rewrites",
        "is_convex",
    )


def test_unknown_additions_are_ignored(path):
    header, arrays = unpack(SAMPLE.read_bytes())
    path.write_bytes(pack(header | {"later": 1}, {"later": np.ones(3, "u1")} | arrays))
    assert nlpresolve.postsolve(path, SAMPLE.with_suffix(".sol")).status == "solved"


def test_every_cut_and_every_changed_byte_is_refused(path):
    data = SAMPLE.read_bytes()
    for at in range(len(data)):
        for damaged in (data[:at], data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]):
            path.write_bytes(damaged)
            with pytest.raises(nlpresolve.InputError, match=r"out\.nlmap:(2| byte \d+): "):
                read_map(path)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 5}, "needs a newer nlpresolve"),
        ({"steps": ["later_kind"]}, "'later_kind', which needs a newer nlpresolve"),
        ({"steps": ["scale"]}, "damaged"),
        ({"steps": 7}, "damaged"),
        ({"profile": []}, "damaged"),
        ({"profile": {"relaxation": "NaN"}}, "damaged"),
        ({"version": 0}, "damaged"),
        ({"outputs": 2**40}, "damaged"),
        ({"gap": 1.0}, "'proof.constraint' is missing"),
        ({"arrays": [["reduced.cols", "<i4", 2**60]]}, "cut short"),
        ({"arrays": [["reduced.cols", "|O", 1]]}, "reduced.cols"),
        ({"dialect": {"options": [2**40], "vbtol": None, "binary": True, "wants_status": True}}, "damaged"),
        ({"dialect": {"options": [1, 3], "vbtol": None, "binary": True, "wants_status": True}}, "damaged"),
    ],
)
def test_a_bad_header_with_a_valid_checksum(path, change, message):
    header, arrays = unpack(SAMPLE.read_bytes())
    path.write_bytes(pack(header | change, arrays))
    with pytest.raises(nlpresolve.InputError, match=rf"out\.nlmap:.*{message}"):
        read_map(path)


@pytest.mark.parametrize("sample", ["format1", "format1-units", "format1-proof", "format2", "format4"])
def test_no_index_out_of_range_and_no_array_of_another_length_is_accepted(path, sample):
    header, arrays = unpack((SAMPLES / f"{sample}.nlmap").read_bytes())
    for name, array in arrays.items():
        changes = [np.tile(array, 2)] * (len(array) > 0) + [array[:1]] * (len(array) > 1)
        if array.dtype == np.int32:
            changes += [np.append(array[:-1], np.int32(index)) for index in (-2, 1000)]
        for changed in changes:
            path.write_bytes(pack(header, arrays | {name: changed}))
            with pytest.raises(nlpresolve.InputError, match=r"out\.nlmap:2: the map is damaged"):
                pytest.fail(f"{name} = {changed} gives {len(read_map(path).map.stack.steps)} steps")


def test_a_definition_that_depends_on_itself_is_refused(path):
    header, arrays = unpack((SAMPLES / "format1.nlmap").read_bytes())
    arrays["eliminated.tape.operand"][-1] = arrays["eliminated.col"][-1]
    path.write_bytes(pack(header, arrays))
    with pytest.raises(nlpresolve.InputError, match="damaged"):
        read_map(path)
