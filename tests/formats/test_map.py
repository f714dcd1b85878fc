"""Stored maps keep opening, and damaged ones are refused."""

import json
from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import nlpresolve
from nlpresolve._formats.nlmap import format_map, read_map
from nlpresolve._model.map import Map
from tests.reference import Builder

from .answers import text_answer
from .maps import pack, unpack
from .meaning import rewrite
from .models import every_segment

SAMPLE = Path(__file__).parents[1] / "samples" / "format1.nlmap"


@pytest.fixture
def path(tmp_path):
    return tmp_path / "out.nlmap"


def test_a_map_of_format_1_still_restores_its_answer():
    """The sample is `plant` under `lm`. It stands for users' stored maps, so it is never regenerated."""
    expected = json.loads(SAMPLE.with_suffix(".json").read_text())
    solution = nlpresolve.postsolve(SAMPLE, SAMPLE.with_suffix(".sol"))
    assert (solution.status, solution.objective) == ("solved", pytest.approx(expected["objective"]))
    for field in ("x", "duals", "lower_duals", "upper_duals"):
        assert_allclose(getattr(solution, field), expected[field], atol=1e-6, err_msg=field)
    original = read_map(SAMPLE).original
    assert (list(original.col_names), list(original.row_names)) == (expected["columns"], expected["rows"])


def test_a_map_is_laid_out_as_documented_and_reads_back(source, target, path):
    every_segment().write(source)
    rewrite(source, target, "lm")
    header, arrays = unpack(path.read_bytes())
    page = (Path(__file__).parents[2] / "docs" / "map-format.md").read_text()
    assert all(f"`{key}`" in page for key in header)
    assert all(f"{name.rpartition('.')[2]}`" in page for name in arrays)
    assert b"".join(format_map(read_map(path))) == path.read_bytes()


def test_a_proof_of_infeasibility_reads_back(source, target, path, cli):
    m = Builder()
    m.equal("fix", m.var("x", upper=1), 2)
    m.write(source)
    cli(source, target, code=3)
    proof = read_map(path).proof
    assert (sorted(proof.constraint), proof.gap) == ([0, 1], pytest.approx(1))


def test_a_model_with_nothing_in_it_comes_back(source, target, path):
    Builder().write(source, names=False)
    rewrite(source, target)
    target.with_suffix(".sol").write_bytes(text_answer([], [0]))
    solution = nlpresolve.postsolve(path, target.with_suffix(".sol"))
    assert (solution.status, solution.x.tolist()) == ("solved", [])


def test_units_are_stored_and_applied(path):
    path.write_bytes(b"".join(format_map(replace(read_map(SAMPLE), units=np.array([1.0, 4.0])))))
    header, arrays = unpack(path.read_bytes())
    assert_allclose(nlpresolve.postsolve(path, SAMPLE.with_suffix(".sol")).x, [1, 17, 8, 1.5])
    for units in ([1.0], [1.0, 0.0], [np.nan, 1.0]):
        path.write_bytes(pack(header, arrays | {"reduced.units": np.array(units)}))
        with pytest.raises(nlpresolve.InputError, match="damaged"):
            read_map(path)


def test_the_format_covers_every_field_of_a_map():
    """A field that is added to Map and not stored would make postsolve from a file go wrong silently."""
    stored = "original method cols rows sources bounds eliminations kept_because proof units"
    assert {field.name for field in fields(Map)} == set(stored.split())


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
        ({"version": 2}, "needs a newer nlpresolve"),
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


def test_no_index_out_of_range_and_no_array_of_another_length_is_accepted(path):
    header, arrays = unpack(SAMPLE.read_bytes())
    for name, array in arrays.items():
        changes = [np.tile(array, 2), array[:1]] if len(array) > 1 else [np.tile(array, 2)]
        if array.dtype == np.int32:
            changes += [np.append(array[:-1], np.int32(index)) for index in (-2, 1000)]
        for changed in changes:
            path.write_bytes(pack(header, arrays | {name: changed}))
            with pytest.raises(nlpresolve.InputError, match=r"out\.nlmap:2: the map is damaged"):
                read_map(path)


def test_a_definition_that_depends_on_itself_is_refused(path):
    header, arrays = unpack(SAMPLE.read_bytes())
    arrays["eliminated.tape.operand"][-1] = arrays["eliminated.col"][-1]
    path.write_bytes(pack(header, arrays))
    with pytest.raises(nlpresolve.InputError, match="damaged"):
        read_map(path)
