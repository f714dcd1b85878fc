"""Files as people save them read like clean ones, and names that do not fit are not used."""

import codecs
import gzip
import os
import tracemalloc

import pytest

import nlpresolve
from nlpresolve import NlpresolveWarning
from nlpresolve._formats.files import as_plain_text
from nlpresolve._formats.sol import format_answer, read_answer
from nlpresolve._model.problem import Dialect

from .answers import TABLE, text_answer
from .meaning import rewrite
from .models import edit, every_segment, plant, smooth

SAVINGS = {
    "crlf": lambda data: data.replace(b"\n", b"\r\n"),
    "cr": lambda data: data.replace(b"\n", b"\r"),
    "byte-order mark": lambda data: codecs.BOM_UTF8 + data,
    "utf-16": lambda data: data.decode().replace("\n", "\r\n").encode("utf-16"),
    "utf-16, big end": lambda data: codecs.BOM_UTF16_BE + data.decode().encode("utf-16-be"),
    "utf-16, no mark": lambda data: data.decode().encode("utf-16-le"),
    "utf-16, big end, no mark": lambda data: data.decode().encode("utf-16-be"),
    "utf-32, no mark": lambda data: data.decode().encode("utf-32-le"),
    "utf-32": lambda data: data.decode().encode("utf-32"),
    "blank lines around": lambda data: b"\n\n" + data + b"\n \n\n",
    "end-of-file mark": lambda data: data + b"\x1a",
    "gzip": gzip.compress,
    "gzip in two members": lambda data: gzip.compress(data[:9]) + gzip.compress(data[9:]),
}
LINE_EDITS = {
    "blank lines": lambda data: data.replace(b"\n", b"\n\n"),
    "trailing blanks": lambda data: data.replace(b"\n", b" \t\n"),
    "indented": lambda data: data.replace(b"\n", b"\n  "),
    "tabs": lambda data: data.replace(b" ", b"\t"),
}


def written(source, target):
    rewrite(source, target)
    return [target.with_suffix(extension).read_bytes() for extension in (".nl", ".col", ".row")]


@pytest.mark.parametrize("saving", SAVINGS | LINE_EDITS)
def test_a_model_and_its_names(source, target, saving):
    (every_segment if saving in SAVINGS else smooth)().write(source)
    clean = written(source, target)
    for path in (source, source.with_suffix(".col"), source.with_suffix(".row")):
        path.write_bytes((SAVINGS | LINE_EDITS)[saving](path.read_bytes()))
    assert written(source, target) == clean


@pytest.mark.parametrize("saving", SAVINGS | LINE_EDITS)
def test_an_answer(tmp_path, saving):
    suffixes = [(0, "sstatus", TABLE if saving in SAVINGS else "", {0: 1})]
    clean = text_answer([0.5], [1.5, 2.5], code=400, suffixes=suffixes, message="stopped")
    (tmp_path / "a.sol").write_bytes((SAVINGS | LINE_EDITS)[saving](clean))
    assert format_answer(read_answer(tmp_path / "a.sol", 2, 1), Dialect(), 2, 1) == clean


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "shift_jis"])
def test_comments_in_any_encoding(source, target, encoding):
    smooth().write(source)
    clean = written(source, target)
    comment = "# 20 °C ± 1\n".encode(encoding)
    source.write_bytes(comment + source.read_bytes().replace(b"\n", b"\t" + comment + comment))
    assert written(source, target) == clean


def test_a_missing_last_newline_is_read_with_a_warning_if_a_number_could_be_cut(source, target):
    smooth().write(source)
    clean = written(source, target)
    for path in (source, source.with_suffix(".col")):
        path.write_bytes(path.read_bytes()[:-1])
    with pytest.warns(NlpresolveWarning, match=r"in\.nl: its last line has no newline"):
        assert written(source, target) == clean
    source.write_bytes(source.read_bytes() + b" # 1")
    assert written(source, target) == clean


@pytest.mark.parametrize("code", [0, 200])
def test_an_answer_may_end_right_after_a_whole_result_code(tmp_path, code):
    (tmp_path / "a.sol").write_bytes(text_answer([], [1.5], code=code)[:-1])
    assert read_answer(tmp_path / "a.sol", 1, 0).code == code


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize("stub", ["in", "model v1.2"])
def test_a_stub_finds_the_model_and_its_names(tmp_path, stub, packed):
    plant().write(tmp_path / f"{stub}.nl")
    for path in list(tmp_path.iterdir()) if packed else []:
        path.with_name(path.name + ".gz").write_bytes(gzip.compress(path.read_bytes()))
        path.unlink()
    assert nlpresolve.read(tmp_path / stub).variable_names == ("size", "out", "feed", "heat")


@pytest.mark.parametrize("start", [b"g3 1 1 0\n", b"b3 1 1 0\n"])
def test_a_plain_or_binary_model_is_not_copied(start):
    data = start + bytes(range(256)) * 4096
    tracemalloc.start()
    plain, (_, peak) = as_plain_text(data), tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert plain == data and peak < len(data) / 10


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
@pytest.mark.parametrize("name", ["höhe", "€", "°±µ²", "día"])
def test_names_beyond_ascii(source, encoding, name):
    """Names this short mislead a detector that goes by statistics."""
    smooth().write(source)
    edit(source, b"\n 10 1\n", b"\n 10 8\n")
    source.with_suffix(".col").write_text("T[a b]°\ny\n", encoding="utf-8")
    source.with_suffix(".row").write_text(f"floor\n{name}\nobjective0\n", encoding=encoding)
    model = nlpresolve.read(source)
    assert (model.variable_names, model.constraint_names) == (("T[a b]°", "y"), ("floor", name))


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"x\n", "1 names where the model needs 2"),
        (b"name\nx\ny\n", "3 names where the model needs 2"),
        (b"", "0 names"),
        (b"x\nlonger\n", "longest name"),
        (b"x\n\0\0\0", "not a text file"),
        (gzip.compress(b"x\ny\n", mtime=0)[:-4], "damaged gzip"),
    ],
)
def test_names_that_do_not_fit_are_ignored(source, content, reason):
    smooth().write(source)
    source.with_suffix(".col").write_bytes(content)
    with pytest.warns(NlpresolveWarning, match=rf"in\.col: .*{reason}"):
        model = nlpresolve.read(source)
    assert (model.variable_names, model.constraint_names) == (None, ("curve", "floor"))


def test_names_left_from_an_earlier_export_are_ignored(source):
    smooth().write(source, names=False)
    source.with_suffix(".col").write_text("x\ny\n")
    assert nlpresolve.read(source).variable_names == ("x", "y")
    os.utime(source.with_suffix(".col"), (0, source.stat().st_mtime - 3600))
    with pytest.warns(NlpresolveWarning, match="older than the model"):
        assert nlpresolve.read(source).variable_names is None


def test_writing_an_unnamed_model_removes_old_names_but_not_what_they_link_to(source, target, tmp_path):
    smooth().write(source, names=False)
    (tmp_path / "precious").write_text("a\nb\n")
    target.with_suffix(".col").symlink_to(tmp_path / "precious")
    target.with_suffix(".row").write_text("c\nd\ne\n")
    rewrite(source, target)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["in.nl", "out.nl", "out.nlmap", "precious"]
