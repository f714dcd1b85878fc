"""A sweep: one model, solved for many values of its parameters, and its CSV file."""

import hashlib
import shlex
import zlib
from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing

from .._errors import InputError
from .._formats import files
from .._formats.load import parse_model, read_content
from .._insight.names import find_variables
from .journal import Journal, journal_path, open_journal
from .points import Factor, Point, columns_by_name, combinations
from .results import CsvRow, Kind, Results, figure
from .trials import Finished, Leg, Trial, TrialResult, TrialSettings
from .walk import COLD, Walk

_VERDICT, _REST = ("status", "objective"), ("iterations", "seconds", "settings", "message")
_MOST_BYTES = 256 << 20  # of starts in memory at once; a wave with more runs in parts


class Sweep:
    """Making it checks all names. `rows` are by point."""

    def __init__(
        self, file: str, method: str, settings: TrialSettings, factors: Sequence[Factor], shown: Sequence[str]
    ) -> None:
        content, path = read_content(file)
        problem = parse_model(content, path).problem
        groups = columns_by_name(problem, factors)
        cols = dict.fromkeys(col for pattern in shown for col in find_variables(problem, pattern))
        cols = {col: None for col in cols if problem.col_name(col) not in groups}
        self._trial, self._groups, self._shown = Trial(file, method), list(groups.values()), list(cols)
        self.parameters = list(map(_heading, groups))
        self._figures = [_heading(problem.col_name(col)) for col in cols]
        self._figures += [f"d(objective)/d({name})" for name in groups]
        self.columns = (*self.parameters, *_VERDICT, *self._figures, *_REST)
        self.kind = Kind("sweep", self.columns, _VERDICT + _REST, ("settings", "message"))
        words = shlex.join([f"model={zlib.crc32(content):08x}", "--method", method])
        self._settings, self._time_limit = f"{words} {settings.describe()}".strip(), settings.time_limit
        self.points = combinations(factors)
        self._walk = Walk(factors, tuple(problem.lower[group[0]] for group in self._groups))
        self.rows: dict[Point, CsvRow] = {}

    def resume(self, results: Results) -> None:
        """Refuses to mix results that cannot be compared."""
        advice = "repeat those to resume, or choose another file"
        if other := sorted(set(results.columns) ^ set(self.columns)):
            raise InputError(
                f"{results.path}: it has other parameters or variables (see {other[0]}); {advice}"
            )
        for row in results.rows:
            if row["settings"] != self._settings:
                theirs = f"{row['settings']}, against {self._settings}"
                raise InputError(
                    f"{results.path}: it is for another model or other settings ({theirs}); {advice}"
                )
            try:
                self.rows[tuple(float(row[name]) for name in self.parameters)] = row
            except ValueError as error:
                raise InputError(f"{results.path}: {error}; mend or delete that line") from None

    @property
    def left(self) -> list[int]:
        return [k for k, point in enumerate(self._walk.points) if point not in self.rows]

    def run(
        self, results: Results, runner: Callable[[Iterable[list[Trial]]], Finished]
    ) -> Generator[int, None, None]:
        """Yields each point as it gets its row. One that is not solved gets it last, when no way is left."""
        points, wanted = self._walk.points, set(self.left)
        fingerprint = hashlib.sha256(repr((self._settings, self._time_limit, self.columns, points)).encode())

        def settle(settled: Iterable[int]) -> Iterator[int]:
            for point in sorted(wanted.intersection(settled)):
                self.rows[points[point]] = journal.rows[point]
                if not files.is_stream(results.path):
                    results.append(journal.rows[point])
                yield point

        with open_journal(journal_path(results.path), fingerprint.hexdigest(), not self.rows) as journal:
            yield from settle(journal.solved)
            crashed: set[tuple[int, int]] = set()
            with closing(runner(self._waves(journal, wanted))) as finished:
                for trial, result in finished:
                    assert trial.leg
                    leg = point, _ = trial.leg.point, journal.planned[trial.leg.point]
                    if result.status == "error" and not self.rows:  # a bad option would fail every point
                        raise InputError(result.message)
                    if result.status == "crashed" and leg not in crashed:  # it stays planned for one more go
                        crashed.add(leg)
                        continue
                    journal.record(point, self._row(points[point], result), result.start)
                    yield from settle([point] if point in journal.solved else [])
            yield from settle(wanted - journal.solved)

    def _waves(self, journal: Journal, wanted: set[int]) -> Iterator[list[Trial]]:
        """A point that an earlier sweep solved is solved again only as a last way to a wanted one."""
        walk = self._walk
        known = {
            k for k, point in enumerate(walk.points) if self.rows.get(point, {}).get("status") == "solved"
        }
        while not wanted <= journal.solved:
            if not journal.planned:
                journal.forget_starts(walk.neighbours)
                state = journal.solved, journal.tried
                journal.plan(walk.wave(wanted, *state) or walk.wave(wanted | known, *state))
            trials, size = [], 0
            for point, origin in journal.planned.items():
                start = None if origin == COLD else journal.start(origin)
                leg = Leg(point, self._groups, walk.points[point], self._shown, start)
                trials.append(self._trial._replace(leg=leg))
                if (size := size + len(start or b"")) > _MOST_BYTES:
                    break
            if not trials:
                return
            yield trials

    def _row(self, point: Point, result: TrialResult) -> CsvRow:
        cells = [*map(figure, point), result.status, figure(result.objective)]
        cells += map(figure, result.figures) if result.figures else [""] * len(self._figures)
        cells += [figure(result.iterations), figure(result.seconds, ".4f"), self._settings]
        return dict(zip(self.columns, [*cells, " ".join(result.message.split())], strict=True))

    def finish(self, results: Results) -> None:
        """Puts the rows in the points' order, and then those of other points."""
        ours = set(self.points)
        others = [row for point, row in self.rows.items() if point not in ours]
        results.rewrite([*map(self.rows.__getitem__, self.points), *others])
        files.remove_stale(journal_path(results.path))

    def summary(self) -> str:
        counts = Counter(self.rows[point]["status"] for point in self.points)
        solved = f"solved {counts.pop('solved', 0):,} of {len(self.points):,} points"
        return "; ".join([solved, *(f"{status}: {count:,}" for status, count in counts.most_common())])


def _heading(name: str) -> str:
    return f"{name} (variable)" if name in _VERDICT + _REST else name
