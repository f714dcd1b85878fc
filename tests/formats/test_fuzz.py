"""Whatever the damage, only NlpresolveError comes out. On a bounds-checked build a stray index shows too."""

import pytest

from .fuzzing import TARGETS, trial


@pytest.mark.parametrize("kind", TARGETS)
def test_damaged_files_are_read_or_refused(tmp_path, kind):
    accepted = sum(trial(kind, seed, tmp_path) for seed in range(1000))
    assert 50 < accepted < 950
