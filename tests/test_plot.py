"""`nlpresolve plot`."""

import subprocess
import sys

import numpy as np
import pytest

import nlpresolve
from nlpresolve._insight import incidence_plot

from .reference import Builder, exp
from .solving import models

colors = pytest.importorskip("matplotlib.colors")
image = pytest.importorskip("matplotlib.image")


def write_model(path, names=True):
    b = Builder()
    x, y, z = (b.var(name, start=1) for name in "xyz")
    b.equal("curve", y, exp(x))
    b.row("total", y + z, upper=3)
    b.minimize(x**2 + z**2)
    return b.write(path, names=names)


def kinds(cells):
    names = {colors.to_rgb(colour): name for name, colour in incidence_plot.COLOURS.items()}
    return {
        (row, col): names[tuple(cells[row, col, :3])]
        for row, col in np.argwhere(cells[..., :3].min(axis=2) < 1)
    }


def test_each_entry_of_a_small_model_has_its_own_cell(tmp_path):
    cols, rows = write_model(tmp_path / "m.nl")
    figure = incidence_plot.draw([("m", nlpresolve.read(tmp_path / "m.nl")._problem)])
    assert kinds(np.asarray(figure.axes[0].images[0].get_array())) == {
        (rows["curve"], cols["x"]): "nonlinear",
        (rows["curve"], cols["y"]): "linear",
        (rows["total"], cols["y"]): "linear",
        (rows["total"], cols["z"]): "linear",
    }


def test_a_lone_entry_shows_among_a_million_rows():
    size = 1_000_000
    row, col = np.array([0, 1, size - 1], np.int32), np.array([0, 1, 0], np.int32)
    cells = incidence_plot._cells(row, col, np.array([True, False, True]), size, size)
    assert kinds(cells) == {(0, 0): "both in one cell", (len(cells) - 1, 0): "nonlinear"}
    assert cells[-1, 0, 3] > 0.5


@pytest.mark.parametrize(("names", "after"), [(True, ["out.nl"]), (False, ["--method", "D2"])])
def test_before_and_after_stand_side_by_side(cli, tmp_path, names, after):
    write_model(tmp_path / "$m_$.nl", names)
    nlpresolve.write(nlpresolve.presolve(tmp_path / "$m_$.nl", "d2"), tmp_path / "out.nl")
    cli("plot", "$m_$.nl", *after, "-o", "both.png")
    pixels = image.imread(tmp_path / "both.png")[..., :3]
    is_nonlinear = np.abs(pixels - colors.to_rgb(incidence_plot.COLOURS["nonlinear"])).max(axis=2) < 0.01
    assert [half.mean() > 0.05 for half in np.array_split(is_nonlinear, 2, axis=1)] == [True, True]


def test_the_block_form_frames_the_faulty_parts(cli, tmp_path):
    models.misplaced_specification().write(tmp_path / "m.nl")
    (axes,) = incidence_plot.draw([("m", nlpresolve.read(tmp_path / "m.nl")._problem)], True).axes
    frames = [patch.get_bbox().extents + 0.5 for patch in axes.patches]
    assert np.array_equal(frames, [[0, 0, 2, 3], [2, 3, 4, 4]])
    assert not any(row < 3 and col >= 2 for row, col in kinds(np.asarray(axes.images[0].get_array())))
    cli("plot", "m.nl", "--blocks", "-o", "m.svg")
    picture = (tmp_path / "m.svg").read_text()
    assert (
        "overdetermined: 3 rows, 2 variables" in picture and "underdetermined: 1 row, 2 variables" in picture
    )


def test_a_model_without_rows_as_svg(cli, tmp_path):
    b = Builder()
    b.minimize(b.var("x") ** 2)
    b.write(tmp_path / "m.nl")
    cli("plot", "m.nl", "-o", "m.svg")
    assert "0 rows, 1 variable" in (tmp_path / "m.svg").read_text()


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["-o", "m.bmp"], ".png, .svg or .pdf"),
        (["-o", "m.nl"], "overwrite an input"),
        (["-o", "absent/m.png"], "does not exist"),
        (["m.nl", "-m", "d2", "-o", "m.png"], "not both"),
    ],
)
def test_bad_requests_leave_nothing(cli, tmp_path, arguments, complaint):
    write_model(tmp_path / "m.nl", names=False)
    assert complaint in cli("plot", "m.nl", *arguments, code=2).stderr
    assert [path.name for path in tmp_path.iterdir()] == ["m.nl"]


def test_without_matplotlib_it_says_what_to_install(tmp_path):
    write_model(tmp_path / "m.nl")
    script = "import sys; sys.modules['matplotlib'] = None; import nlpresolve._cli.entry as e; e.nlpresolve()"
    command = [sys.executable, "-c", script, "plot", "m.nl", "-o", "m.png"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 2
    assert "pip install matplotlib" in done.stderr
