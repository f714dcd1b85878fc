"""Answers in text and binary."""

import subprocess
import warnings

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import nlpresolve
from nlpresolve._formats.sol import format_answer, read_answer
from nlpresolve._model.problem import Answer, Dialect
from tests import reference

from .answers import MESSAGE, TABLE, binary_answer, text_answer
from .meaning import rewrite
from .models import edit, plant, write_encoded

Y, X = [0.5, -2.25], [1.5, 1e-300, -3.0]
SUFFIXES = [(4, "ipopt_zU_out", "", {}), (12, "ipopt_zL_out", "", {2: 0.75}), (1, "sstatus", TABLE, {0: 1})]
OPTIONS = [(3, 1, 1, 0), (5, 1, 3, 0), (4, 1, 3), (1, 1), (9, 0, 1, 0, 4, 20130906, 0, 4, 0, 240), ()]
both_encodings = pytest.mark.parametrize("encode", [text_answer, binary_answer])


@pytest.fixture
def sol(tmp_path):
    return tmp_path / "out.sol"


@both_encodings
@pytest.mark.parametrize("options", OPTIONS)
@pytest.mark.parametrize("code", [None, 0, 401])
def test_every_form_is_read_and_written_back(sol, encode, options, code):
    suffixes = [] if code is None else SUFFIXES
    sol.write_bytes(encode(Y, X, options, code, suffixes, "\b\b\bfirst\n \nOptions used: none"))
    answer = read_answer(sol, 3, 2)
    assert (answer.message, answer.code) == ("first\n \nOptions used: none", code)
    assert (answer.y.tolist(), answer.x.tolist()) == (Y, X)
    if suffixes:
        assert_array_equal([answer.z_lower, answer.z_upper], [[0, 0, 0.75], [0, 0, 0]])
        assert [(s.name, s.table, s.dense(2).tolist()) for s in answer.suffixes] == [
            ("sstatus", TABLE, [1, 0])
        ]
    dialect = Dialect(options[1:], 1e-3 if options[2:3] == (3,) else None, encode is binary_answer)
    in_our_order = suffixes and [SUFFIXES[0], (4, *SUFFIXES[1][1:]), SUFFIXES[2]]
    expected = encode(Y, X, options, code, in_our_order, answer.message).replace(b"-3.0\n", b"-3\n")
    assert format_answer(answer, dialect, 3, 2) == expected


@pytest.mark.parametrize("binary", [False, True])
@pytest.mark.parametrize("options", [(1, 1, 0), ()])
@pytest.mark.parametrize("x", [None, np.array([np.nan, np.inf, 1])])
def test_a_failure_may_have_no_duals_and_no_usable_values(sol, binary, options, x):
    sol.write_bytes(format_answer(Answer("gave\n\nup", 500, x), Dialect(options, None, binary), 3, 2))
    answer = read_answer(sol, 3, 2)
    assert (answer.message, answer.status, answer.y) == ("gave\n \nup", "failed", None)
    assert_array_equal(answer.x, x)


@pytest.mark.parametrize("encoding", ["g", "b<", "b>"])
@pytest.mark.parametrize(
    ("first", "flags"), [("3 1 1 0", 1), ("3 0 1 0", 0), ("3 1 3 0 0.001", 1), ("0", 1), ("0", 0), ("1 1", 1)]
)
def test_the_restored_answer_has_the_form_that_ipopt_writes(ipopt, source, target, encoding, first, flags):
    write_encoded(plant(), source, encoding)
    lines = source.read_bytes().split(b"\n")
    lines[0], lines[5] = (encoding[0] + first).encode(), lines[5][:-1] + b"%d" % flags
    source.write_bytes(b"\n".join(lines))
    for path in (source, rewrite(source, target, "lm")):
        subprocess.run([ipopt, path, "-AMPL", "tol=1e-10"], check=True, capture_output=True, timeout=60)
    direct, restored = source.with_suffix(".sol"), source.with_name("restored.sol")
    nlpresolve.write(nlpresolve.postsolve(target.with_suffix(".nlmap"), target.with_suffix(".sol")), restored)
    assert nlpresolve.check(source, direct).passed
    ours, theirs = (reference.read_answer(path, reference.read_model(source)) for path in (restored, direct))
    assert (ours.options, ours.code, ours.objno) == (theirs.options, theirs.code, theirs.objno)
    assert ours.suffixes.keys() == theirs.suffixes.keys()
    for field in ("x", "y", "z_upper")[: 2 + flags]:
        assert_allclose(getattr(ours, field), getattr(theirs, field), atol=1e-5)
    our_bytes, their_bytes = restored.read_bytes(), direct.read_bytes()
    assert (b"binary" in our_bytes) == (b"binary" in their_bytes)
    if "0.001" in first:
        assert our_bytes.partition(b"Options")[2][:20] == their_bytes.partition(b"Options")[2][:20]


@both_encodings
@pytest.mark.parametrize("options", [(3, 1, 1, 0), ()])
@pytest.mark.parametrize("size", [(4, 2), (3, 1), (2, 2)])
def test_an_answer_of_another_size_is_refused(sol, encode, options, size):
    sol.write_bytes(encode(Y, X, options))
    with pytest.raises(nlpresolve.InputError, match=r"out\.sol:(\d+| byte \d+): .* variables and"):
        read_answer(sol, *size)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b"1.5\n", b"1,5\n", ":14: expected a number in '1,5'"),
        (b"1.5\n", b"1.5\n7\n", ":17: expected 'objno'"),
        (b"1.5\n", b"1.\0\n", ":14: a zero byte"),
        (b"2 0.75", b"3 0.75", ":22: suffix index 3 is out of range"),
        (b"objno 0 0", b"objno 0 9999999999", ":17: expected 'objno'"),
        (b"suffix 12 1", b"suffix 12 999999999", ":21: the file is too short"),
        (b"13 0 0", b"13 0 999999999", r":\d+: the file ends inside a suffix"),
    ],
)
def test_damage_is_named_with_its_line(sol, old, new, message):
    sol.write_bytes(text_answer(Y, X, suffixes=SUFFIXES))
    edit(sol, old, new)
    with pytest.raises(nlpresolve.InputError, match=rf"out\.sol{message}"):
        read_answer(sol, 3, 2)


@both_encodings
@pytest.mark.parametrize("code", [0, 200, 501])
def test_a_cut_answer_is_never_a_clean_solved_one_with_other_values(source, target, sol, encode, code):
    plant().write(source)
    reduction = nlpresolve.presolve(source, "lm")
    nlpresolve.write(reduction, target)
    assert target.with_suffix(".col").read_text().split() == ["size", "feed"]
    duals = {"heat_bounds": -1.0, "room": 0.0}
    y = [duals[name] for name in target.with_suffix(".row").read_text().split()[:2]]
    suffixes = [(4, "ipopt_zL_out", "", {}), (4, "ipopt_zU_out", "", {1: -7.00000001})]
    data = encode(y, [0.99999999, 1.99999999], code=code, suffixes=suffixes)
    sol.write_bytes(data)
    whole = nlpresolve.postsolve(reduction, sol)
    assert (whole.code, whole.message) == (code, MESSAGE)
    for size in range(len(data)):
        sol.write_bytes(data[:size])
        with warnings.catch_warnings(record=True) as warned:
            warnings.simplefilter("always")
            try:
                cut = nlpresolve.postsolve(reduction, sol)
            except nlpresolve.InputError as error:
                assert str(error).startswith(f"{sol}:")
                continue
        if cut.status == "solved":
            assert code == 0, data[:size]
            assert_array_equal(cut.x, whole.x)
            assert warned or np.allclose(cut.upper_duals, whole.upper_duals, rtol=1e-6), data[:size]
