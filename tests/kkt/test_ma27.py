"""The library as it is shipped: MA27's convention, and the lines that tell whether it takes a matrix on.

Wherever the driver solves, it also fails if `ma27cd_` has written to its last argument.
"""

import functools
import os
import subprocess

import numpy as np
import pytest

from tests.conftest import program
from tests.formats.models import smooth

from . import matrices
from .driver import LIBRARY, bits, build, run, solve

SOUND, BAD_INDEX, RANK_DEFICIENT, SINGULAR = 0, 1, 3, -5
MA27, MA57, MA77, MA86, MA97, _, PARDISO, PARDISO_MKL, SPRAL, WSMP, MUMPS = (1 << bit for bit in range(11))
TAKEN = ["loaded", "accepted"]
LEFT = ["declined this IPOPT may have a better linear solver than MUMPS"]
SMALL = matrices.kkt(np.random.default_rng(1))


@pytest.fixture(scope="module")
def ma27(tmp_path_factory):
    """Gives the command that plays an IPOPT to the library. ma27_driver.cpp explains the arguments."""
    assert LIBRARY.exists(), "the library was not built"

    @functools.cache
    def driver(is_new):
        target = tmp_path_factory.mktemp("ma27") / "driver"
        return build("ma27_driver.cpp", target, "-rdynamic", *["-DSINCE_3_14_13"] * is_new)

    def command(built_in=MUMPS, release=12, afterwards="end"):
        return [driver(release >= 13), LIBRARY, str(built_in), afterwards]

    return command


def news(done):
    lines = [line.partition("nlpresolve-schur: ") for line in done.stdout.decode().splitlines()]
    return [said for before, _, said in lines if said and not before]


def test_it_gives_the_bits_of_the_interface_on_one_core_and_on_two(ma27, ldl):
    """So the properties hold for the optimised code too, and `ma27_pivtol` sets the thresholds."""
    makers = (matrices.repeated_entries, matrices.badly_scaled, matrices.strict_pivots, matrices.large_front)
    all_series = [make(np.random.default_rng(seed)) for seed in range(3) for make in makers]
    all_series += [matrices.singular(np.random.default_rng(0))[0], *(each for each, _ in matrices.large())]
    pinned = [program("taskset"), "-c", str(min(os.sched_getaffinity(0))), *ma27()]
    direct, on_one, on_two = (
        list(map(bits, solve(each, all_series))) for each in (ldl(has_blas=True), pinned, ma27())
    )
    assert [a == b == c for a, b, c in zip(direct, on_one, on_two, strict=True)] == [True] * len(all_series)


def test_unasked_it_insists_and_fails_by_flags_that_do_not_outlast_their_matrix(ma27):
    recovering = matrices.sometimes_not_finite(np.random.default_rng(1))
    outside = SMALL._replace(row=SMALL.row + 1)
    all_series = [recovering, outside, matrices.empty()]
    outcomes = solve(ma27(MA57, afterwards="go-on"), all_series)
    flags = [[outcome.status for outcome in each] for each in outcomes]
    assert flags == [[SINGULAR, SOUND, SINGULAR, SOUND], [BAD_INDEX] * 3, [RANK_DEFICIENT]]


@pytest.mark.parametrize(
    ("built_in", "release", "expected"),
    [
        (MUMPS, 12, TAKEN),
        (MUMPS | PARDISO_MKL | MA77, 12, TAKEN),
        (MUMPS | SPRAL, 12, LEFT),
        (MUMPS | SPRAL, 13, TAKEN),
        (SPRAL, 13, LEFT),
        (PARDISO_MKL, 13, LEFT),
        *((MUMPS | better, 13, LEFT) for better in (MA27, MA57, MA86, MA97, PARDISO, WSMP)),
    ],
)
def test_under_auto_it_replaces_only_a_default_of_mumps(ma27, built_in, release, expected):
    done = run(ma27(built_in, release), [SMALL], "auto")
    assert (news(done), done.returncode) == (expected, int(expected == LEFT))


def test_under_auto_it_tells_the_default_of_a_real_ipopt(ipopt, tmp_path):
    """conda-forge's has SPRAL built in."""
    smooth().write(tmp_path / "m.nl")
    options = {"cwd": tmp_path, "capture_output": True, "env": os.environ | {"NLPRESOLVE_SCHUR": "auto"}}
    plain = subprocess.run([ipopt, "m.nl"], **options)
    (tmp_path / "ipopt.opt").write_text(f'linear_solver ma27\nhsllib "{LIBRARY}"\n')
    ours = subprocess.run([ipopt, "m.nl"], **options)
    assert (b"nlpresolve-schur: accepted" in ours.stdout) == (b"linear solver MUMPS" in plain.stdout)


def test_under_yes_it_replaces_any_solver(ma27):
    done = run(ma27(MA57), [SMALL], "yes")
    assert (news(done), done.returncode) == (TAKEN, 0)


def test_a_thread_that_lacks_the_factors_makes_them_again(ma27):
    assert bits(*solve(ma27(afterwards="hop"), [SMALL])) == bits(*solve(ma27(), [SMALL]))


def test_only_the_last_few_series_are_kept(ma27):
    """What it has learnt of one shows in the bits."""
    series = matrices.with_early_delays(np.random.default_rng(0))
    others = [matrices.kkt(np.random.default_rng(seed)) for seed in range(3)]
    first, *_, kept = solve(ma27(afterwards="go-on"), [series, *others[:2], series])
    *_, dropped = solve(ma27(afterwards="go-on"), [series, *others, series])
    assert bits(dropped) == bits(first) != bits(kept)


def test_after_the_end_of_a_solve_the_setting_is_read_again(ma27):
    assert news(run(ma27(MA57, afterwards="yes"), [SMALL, SMALL])) == TAKEN
    assert news(run(ma27(MA57, afterwards="auto"), [SMALL, SMALL], "yes")) == TAKEN + LEFT


def test_after_the_end_of_a_solve_the_next_owes_it_nothing(ma27):
    series = matrices.with_early_delays(np.random.default_rng(0))
    first, ended = solve(ma27(), [series, series])
    _, continued = solve(ma27(afterwards="go-on"), [series, series])
    assert bits(first) == bits(ended) != bits(continued)
