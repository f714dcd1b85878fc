"""The files that stand for a model or a reduction, ready for `files.write_files`."""

import math

from .._errors import InputError
from .._model.arrays import pick
from .._steps.map import Map
from .files import ABSENT, Content, is_stream, same_file, stem
from .names import format_names
from .nl_write import Layout, format_problem

_NAMES = (".col", ".row")


def model_by_extension(layout: Layout, inline: bool) -> dict[str, Content]:
    """A model and its names."""
    problem = layout.problem
    contents: dict[str, Content] = {".nl": format_problem(layout, inline)}
    for extension, names, order in zip(
        _NAMES, (problem.col_names, problem.row_names), (layout.cols, layout.outputs), strict=True
    ):
        if names is not None:
            contents[extension] = format_names(pick(names, order))
    return contents


def model_paths(path: str) -> dict[str, str]:
    """By extension. A stream gets no names."""
    return {".nl": path} | (
        {} if is_stream(path) else {extension: stem(path) + extension for extension in _NAMES}
    )


def model_by_path(layout: Layout, path: str, inline: bool) -> dict[str, Content]:
    """Names that an earlier model left there would label this one wrongly, so they are removed."""
    contents = model_by_extension(layout, inline)
    return {target: contents.get(extension, ABSENT) for extension, target in model_paths(path).items()}


def map_path_for(path: str, named: str | None) -> str | None:
    """Where the map of the model at `path` goes. For a stream it goes nowhere, unless a place is named."""
    if named is None:
        return None if is_stream(path) else stem(path) + ".nlmap"
    if named == path or any(same_file(named, other) for other in model_paths(path).values()):
        raise InputError(f"{named}: the map needs a file of its own")
    return named


def reduction_by_path(
    layout: Layout, map_: Map, path: str, map_path: str | None, inline: bool
) -> dict[str, Content]:
    """Of an infeasible model there is only the map, which holds the proof."""
    from .nlmap import MapFile, format_map  # a solve writes no map

    map_path = map_path_for(path, map_path)
    contents = {path: ABSENT} if map_.proof else model_by_path(layout, path, inline)
    return contents if map_path is None else contents | {map_path: format_map(MapFile(map_, layout.order))}


def format_json(value: object) -> bytes:
    """Strict JSON: a number that is not finite becomes null."""
    import json  # most solves write none

    def plain(item: object) -> object:
        if isinstance(item, dict):
            return {key: plain(entry) for key, entry in item.items()}
        if isinstance(item, list | tuple):
            return [plain(entry) for entry in item]
        return None if isinstance(item, float) and not math.isfinite(item) else item

    return json.dumps(plain(value), indent=2).encode() + b"\n"
