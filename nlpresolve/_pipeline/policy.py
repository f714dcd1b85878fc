"""The whole decision: which attempts a solve makes, in what order, and every number that it can be tuned by.

*Size* is variables plus rows. *Work* stands in for time, so that a busy machine decides as an idle one does:
an iteration on one variable or row is one unit, about 2 microseconds with MUMPS. A long tape or a matrix
that fills in costs more: `work.py` predicts that.
docs/benchmarks.md has what each rule buys.
"""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from .._engines.options import Options
from .._engines.solver import Solver
from .._model.problem import Problem
from .._model.profile import SolverProfile
from .work import Work

DEFAULT, ORIGINAL, CLEANED, SCALED = "default", "original", "cleaned", "scaled"
REWRITTEN, WARM = "rewritten", "warm"
PROGRAM, LIBRARY = "program", "library"

# How a solve may stand. Once no leading attempt runs, that is also the status of the best answer.
NOT_STARTED, RUNNING, ASTRAY, SLOW = "not started", "running", "astray", "slow"
# These two call for another form at once, whatever comes before it. The first is as at a kink.
STUMBLING, STALLED = "stumbling", "stalled"
INCOMPLETE = "incomplete suffixes"
ONWARD = "onward"  # any attempt has just ended at a point from which a solver may do better
_FAILED = ("failed", "infeasible", "doubtful")
_UNSOLVED = (*_FAILED, "limit")


class Turn(NamedTuple):
    """An attempt gives way after this work, once it has stalled, or has gone astray for these iterations."""

    work: float
    iterations: int


_NO_TURN = Turn(float("inf"), 0)


class Start(NamedTuple):
    is_sequential: bool  # the equalities are solved block by block, with the decisions held
    choice: str  # of those decisions, or else of all variables: given, positive, midway or random
    seed: int = 0
    reach: float = 0.0  # of a random value that has no near bounds, as a multiple of the given one


class Attempt(NamedTuple):
    name: str
    form: str  # ORIGINAL, CLEANED, SCALED or a method
    why: str = ""
    after: tuple[str, ...] = (NOT_STARTED,)  # it is made only if the solve stands so when its turn comes
    start: Start | None = None  # or the model's own
    options: Mapping[str, str] = {}  # besides the user's
    engine: str = PROGRAM
    factorisation: bool = False  # ours, in the place of MUMPS
    turn: Turn = _NO_TURN
    leads: bool = False  # it runs to its end, on the user's threads, so that nothing that it solves is lost
    goes_on: bool = False  # after its turn and beside the next, while the budget lasts
    most_left: float = float("inf")  # it is left out if its form has more than this share of the size
    is_twin: bool = False  # it is left out unless the original has run with our code inside IPOPT
    is_rescue: bool = False  # its answer counts only if it passes the check
    concedes: bool = False  # it ends with its turn if it is infeasible, and the first attempt left no hope
    widths: tuple[float, ...] = ()  # its kinks are smoothed by the first, and its successors' by the rest

    @property
    def is_urgent(self) -> bool:
        return STUMBLING in self.after or STALLED in self.after

    @property
    def opens(self) -> bool:
        """Whether it goes first, or takes the place of what did."""
        return NOT_STARTED in self.after or ASTRAY in self.after

    def continuing(self) -> "Attempt":
        """For one that finishes the work of a leading attempt: nothing else is tried meanwhile."""
        return self._replace(leads=True, turn=_NO_TURN)

    @property
    def title(self) -> str:
        if self.start:
            if self.start.is_sequential:
                return f"a start that is solved block by block ({self.name})"
            return f"a {self.start.choice} start ({self.name})"
        if self.form == REWRITTEN:
            return (
                f"the model with its kinks smoothed ({self.name})" if self.widths else "the rewritten model"
            )
        if ONWARD in self.after:
            return f"the last point, in the model's own scale ({self.name})"
        if self.form == WARM:
            return "the last answer as the start"
        if self.form == ORIGINAL:
            return "the original model" + " with plain IPOPT" * self.is_twin
        return f"other options ({self.name})" if self.is_rescue else f"method {self.name}"


def _rescue(name: str, form: str, start: Start | None, **options: str) -> Attempt:
    return Attempt(name, form, start=start, options=options, is_rescue=True)


_KEEP_START = {"bound_push": "1e-8", "bound_frac": "1e-8"}  # a push of 0.01 would undo a trace flow's value
_KEEP_ANSWER = {
    f"warm_start_{name}": "1e-9"
    for name in ("bound_push", "bound_frac", "slack_bound_push", "slack_bound_frac", "mult_bound_push")
}
_NEAR_START = {"bound_push": "1e-4", "bound_frac": "1e-4"}  # far enough from a bound to leave it
_INSIDE = {"bound_relax_factor": "0"}  # x^0.6 has no value at x = -1e-8
_NEARLY_INSIDE = {"bound_relax_factor": "1e-10"}  # which gives an interior to bounds that leave none


class Settings(NamedTuple):
    # What goes first
    least_factorised: int = 3_000  # work for our factorisation; below, its rounding risks more than it gains
    # Below this size an astray solve is soon over. Below this work so is a square one, and no worker repays.
    medium: int = 10_000
    large: int = 50_000  # from here presolve costs only a few iterations, so it looks at once
    most_left: float = 0.75  # of the size, for a reduction to pay: it can take a third more iterations
    few_iterations: int = 10  # a limit up to this is set to see the first steps: it is a wish to stop

    # Beyond this size, the solver's last factorisation stands for our second-order test. Below, that takes a
    # few milliseconds, and also finds flat saddles.
    most_examined: int = 3_000

    # What follows. Each form solves models that those before it miss, and neighbours differ widely.
    forms: tuple[str, ...] = ("simulated", "rescaled", "rescaled-lm", "gr")
    # Each goes on, in scale, from where the one before has ended. A small barrier stays near that point, and
    # a larger one leaves a corner. Presolve removes the dependent rows that may have stalled the first.
    resumptions: tuple[Attempt, ...] = (
        _rescue("resume-1", SCALED, None, mu_init="1e-6", **_KEEP_START, **_INSIDE),
        _rescue("resume-2", "auto", None, mu_init="1e-3", **_NEAR_START, **_NEARLY_INSIDE),
        _rescue("resume-3", CLEANED, None, mu_init="1e-6", **_KEEP_START, **_NEARLY_INSIDE),
        _rescue("resume-4", SCALED, None, mu_strategy="adaptive", **_INSIDE),
    )
    rescues: tuple[Attempt, ...] = (
        _rescue("positive", CLEANED, Start(False, "positive")),
        _rescue("sequential-1", "auto", Start(True, "given"), **_KEEP_START),
        _rescue("adaptive", CLEANED, None, mu_strategy="adaptive", **_INSIDE),
        _rescue("sequential-2", CLEANED, Start(True, "midway"), **_KEEP_START),
        _rescue("restart-1", CLEANED, Start(False, "random", 1, 1), **_INSIDE),
        _rescue("restart-2", CLEANED, Start(False, "random", 2, 10), **_INSIDE),
        _rescue("restart-3", "auto", Start(False, "random", 3, 1)),
        _rescue("restart-4", CLEANED, Start(False, "random", 4, 100), mu_strategy="adaptive"),
    )
    # Of the smoothed kinks, as shares of their sizes. Away from a kink, the error is the square of that.
    widths: tuple[float, ...] = (1e-1, 1e-2, 1e-4, 1e-6, 1e-8)
    rescue_iterations: int = 500  # which ends one that neither stalls nor converges
    most_sequential: int = 20_000  # size; beyond, that initialisation's own budget allows too few steps

    # A solve from an answer for other parameters. The barrier is small enough to stay near that answer, and
    # large enough to leave a bound that no longer binds.
    warm_options: Mapping[str, str] = {"warm_start_init_point": "yes", "mu_init": "1e-4", **_KEEP_ANSWER}
    warm_iterations: int = 60  # beyond these, the start was not near, and two shorter steps are quicker
    halvings: int = 4  # of the step towards the new values, before the start is given up
    least_reduced: int = 1_000  # size; below, the way back costs a warm solve more than a reduction saves

    # Work
    work_per_iteration: int = 300  # besides the size: what an iteration of the smallest model costs
    nonzeros_per_unit: int = 2  # of derivatives; a model that has more costs by those and not by its size
    edges_per_unit: int = 100  # of the tape; likewise for one that is evaluated again and again
    entry_work: int = 100_000  # for preparing an attempt; on the high side, so that a winner seldom waits
    entry_iterations: int = 5  # the same, for the part that grows with the model,
    sequential_iterations: int = 100  # and that part if the start is solved block by block
    turn: Turn = Turn(250_000, 400)  # about what preparing another costs
    long_turn: Turn = Turn(1_500_000, 400)  # for the original: IPOPT often recovers from a stall
    square_turn: Turn = Turn(1_500_000, 50)  # on a square model, Newton's method is quick or lost
    budget: float = 2.0  # for all that follows the leading attempts, as a multiple of the last one's cost
    least_budget: int = 2_200_000  # but for that and all that follows, at least this: about 5 s
    factorised_cost: float = 1 / 3  # of a unit of work with our factorisation, as against one with MUMPS

    # An attempt has stalled after
    patience: int = 40  # iterations without halving its error,
    feasible: float = 1e-3  # or, once the rows hold about this well and the objective leads,
    feasible_patience: int = 150  # this many,
    restoration: int = 10  # or after these iterations in search of feasibility.
    # It is astray if it has stalled, and also if its infeasible start foretells a long solve:
    blocked: float = 0.005  # the first step changes the violation by at most this share,
    slow_start: int = 6  # or this many iterations do not halve the error. So it is if
    diverged: float = 100  # the violation grows to this multiple of the start's, or of 1 if that was less,
    many_iterations: int = 100  # or after this many. Seven in eight of the solves that succeed take fewer.
    # It stumbles if it has stalled, or as at a kink or the edge of a domain:
    cut_steps: int = 5  # this many of its steps
    cut_step: int = 3  # have needed this many trials.
    holding: float = 1e-8  # With no row further off, an iterate is a feasible point that we have seen

    # Seconds
    silence: float = 5.0  # a solver hangs if it is silent, or overruns its limit, for this long
    silence_growth: float = 2.0  # plus this multiple of the time before, which load slows just as much
    pressing: float = 1 / 3  # of a time limit; after it turns end sooner, and the original gets its own
    leeway: float = 0.5  # Pyomo kills a solver 1 s after its limit; the first attempt may use half of that,
    last_call: float = 0.75  # and by this time any is ended, so that an answer can be written
    library_share: float = 0.2  # of a time limit, which a library of functions that hangs may cost
    least_library: float = 0.25  # in which that library's process can start even on a busy machine
    import_scipy: float = 1.5  # what a busy machine may need for that and the search for a local conflict
    # Multiples of the time that reading the model took
    presolve_reads: float = 4
    postsolve_reads: float = 2
    uncounted_reads: float = 8  # that, and the solver's loading and last iteration, which its clock misses
    diagnosis_reads: float = 15


class Facts(NamedTuple):
    problem: Problem | None  # None for a file that we cannot read
    solver: Solver
    options: Options  # as that solver reads them
    profile: SolverProfile
    method: str = DEFAULT
    retry: bool = True

    def plain(self, attempt: Attempt) -> Attempt:
        """With as little of ours inside the solver as can be."""
        engine = LIBRARY if self.solver.is_library else PROGRAM
        return attempt._replace(engine=engine, factorisation=False)


def attempts(facts: Facts, settings: Settings) -> list[Attempt]:
    """A later one is left out if an earlier has come to the same model, engine and options."""
    problem, solver, options = facts[:3]
    if problem is None:
        return [Attempt(ORIGINAL, ORIGINAL, leads=True)]
    may_retry = facts.retry and options.iteration_limit > settings.few_iterations
    may_retry &= not (problem.is_beyond_ipopt and solver.is_like_ipopt)
    # An integer or global solver would only repeat its search on another form, and with the same limit.
    unsolved = ("unbounded", *_FAILED, *(("limit", SLOW) if solver.is_local else ()))
    later = _with_engine(Attempt("", "", after=unsolved, turn=settings.turn), problem, facts, settings)
    original = later._replace(name=ORIGINAL, form=ORIGINAL, leads=True)
    plain = facts.plain(original)
    long_turn = settings.square_turn if problem.degrees_of_freedom <= 0 else settings.long_turn
    twin = [plain._replace(is_twin=True, why="our code inside IPOPT may be at fault")] * (plain != original)

    reason, look = _opening(problem, facts, settings)
    why = f"the solver gets the original model, since {reason}"
    if unreducible := facts.profile.why_unreducible(problem):
        why, look = f"the model stays as it is, since {unreducible}", ""
    found = [original._replace(why=why, after=(NOT_STARTED,), turn=long_turn)]
    reduction = original._replace(name=facts.method, form=facts.method, after=(NOT_STARTED,))
    if facts.method == DEFAULT:
        why = "the solver struggles with the original" if look == ASTRAY else "the model is large"
        reduction = reduction._replace(name="auto", form="auto", why=why, most_left=settings.most_left)
    if look == NOT_STARTED:
        found.insert(0, reduction)
    elif look == ASTRAY and may_retry:
        found.append(reduction._replace(after=(ASTRAY, SLOW)))

    if may_retry:
        may_vary = solver.is_local and not unreducible
        forms = [later._replace(name=form, form=form) for form in settings.forms if may_vary]
        found += _rewritten(problem, facts, settings, later) if not unreducible else []
        found += [each._replace(turn=long_turn) for each in twin]
        if facts.method != DEFAULT:
            found += [*forms[:1], plain, *forms[1:]]
        else:  # `auto` even if it changes nothing: our file avoids forms that ASL gets wrong
            found += [later._replace(name="auto", form="auto", goes_on=True), *forms]
            found += [original._replace(concedes=True, turn=long_turn)] if look else []
            found += [each._replace(after=_UNSOLVED) for each in twin if look]
        found += _rescues(problem, facts, settings, later) if may_vary else []
    for_suffixes = plain._replace(why="only it gives a solver's suffixes in full", after=(INCOMPLETE,))
    found += [for_suffixes] * (len(found) > 1)
    return [*found, *_resumptions(facts, settings, later)] if may_retry else found


def warm_attempts(facts: Facts, settings: Settings) -> list[Attempt]:
    """For a model that is solved again and again. Only those that stay near its start follow the first."""
    problem, solver, options = facts[:3]
    assert problem is not None
    later = _with_engine(Attempt("", "", after=_UNSOLVED, turn=settings.turn), problem, facts, settings, True)
    own = options.unset(settings.warm_options)
    own["max_iter"] = f"{min(options.iteration_limit, settings.warm_iterations):.0f}"
    why = "the solver starts from the answer for other parameters"
    first = later._replace(name=WARM, form=WARM, why=why, after=(NOT_STARTED,), leads=True)
    found = [first._replace(options=own if solver.is_like_ipopt else {})]
    if facts.retry and not facts.profile.why_unreducible(problem):
        found += [*_rewritten(problem, facts, settings, later), *_resumptions(facts, settings, later)]
    return found


def _opening(problem: Problem, facts: Facts, settings: Settings) -> tuple[str, str]:
    """Why the original goes first, if it does, and how the solve must stand for a reduction to come in."""
    size, options = problem.shape.n_constraints, facts.options
    n_equalities = problem.n_vars - problem.degrees_of_freedom  # each can take a variable with it
    if facts.method != DEFAULT:
        return f"method {facts.method} has failed or has no time", NOT_STARTED
    if options.iteration_limit <= settings.few_iterations:
        return "the limit allows only a few iterations", ""
    if options.word("warm_start_init_point") == "yes":
        return "it has a warm start", ""
    if problem.degrees_of_freedom <= 0:
        return "it is square, and a reduction might lead to another root", ""
    if size < settings.medium:
        return "it is small", ""
    if not problem.tape.nonlinear_outputs()[: problem.n_rows].any():
        return "its rows are linear, and the solver's own factorisation deals with those", ""
    if size - 2 * n_equalities > settings.most_left * size:
        return "there is little to remove", ""
    if size >= settings.large:
        return "there is little to remove", NOT_STARTED
    return "at its size presolve repays its cost only if the solver struggles", ASTRAY


def _with_engine(
    attempt: Attempt, problem: Problem, facts: Facts, settings: Settings, recurs: bool = False
) -> Attempt:
    """Our derivatives and factorisation, if they should repay on that problem, or it `recurs`."""
    solver, options, medium = facts.solver, facts.options, settings.medium
    least = medium if problem.degrees_of_freedom <= 0 else settings.least_factorised
    work = Work(problem, options.word("hessian_approximation") != "limited-memory", medium)
    may_enter = options.schur != "no" and solver.is_ipopt_itself
    is_heavy = may_enter and (recurs or work.evaluating_reaches(medium) or work.factorising_reaches(medium))
    repays = is_heavy or (may_enter and work.factorising_reaches(least))
    wants_program = options.switch("presolve_keep_files", False) or "halt_on_ampl_error" in options.values
    in_library = is_heavy and not (wants_program or needs_program(problem))
    wants_ours = options.schur == "yes" or (repays and not options.chooses_linear_algebra)
    engine = LIBRARY if (in_library and solver.library) or solver.is_library else PROGRAM
    return attempt._replace(engine=engine, factorisation=wants_ours and solver.factorisation is not None)


def for_form(attempt: Attempt, form: Problem | None, facts: Facts, settings: Settings) -> Attempt:
    """The original decides the engine for all its forms, but for one that rewrites have made larger."""
    has_grown = form and facts.problem and form.n_vars > facts.problem.n_vars
    return _with_engine(attempt, form, facts, settings) if form and has_grown else attempt


def _rewritten(problem: Problem, facts: Facts, settings: Settings, later: Attempt) -> list[Attempt]:
    """They are left out if their form turns out to change nothing. Smoothing can win only after a stall."""
    exact = later._replace(name=REWRITTEN, form=REWRITTEN, after=(STUMBLING, *later.after))
    found = [
        exact,
        exact._replace(
            name="smoothed", after=(STALLED, *later.after), widths=settings.widths, is_rescue=True
        ),
    ]
    return found[: 1 + facts.solver.is_local] * problem.may_have_corners


def next_smoothing(attempt: Attempt, facts: Facts, settings: Settings) -> Attempt:
    """It stays near the last one's point."""
    options = {"mu_init": str(attempt.widths[1] / 10), **_KEEP_START} if facts.solver.is_like_ipopt else {}
    name = f"smoothed-{len(settings.widths) - len(attempt.widths) + 2}"
    return attempt._replace(name=name, widths=attempt.widths[1:], options=facts.options.unset(options))


def _resumptions(facts: Facts, settings: Settings, later: Attempt) -> Iterator[Attempt]:
    """The form is scaled already, and half are smoothed. An integer or global solver gets only the first."""
    always = {
        "nlp_scaling_method": "none",
        "bound_mult_init_method": "mu-based",
        "max_iter": str(settings.rescue_iterations),
    }
    for own in settings.resumptions[: None if facts.solver.is_local else 1]:
        options = facts.options.unset({**own.options, **always}) if facts.solver.is_like_ipopt else {}
        widths = settings.widths[-1:] * (own.form == SCALED)
        attempt = later._replace(name=own.name, form=own.form, after=(ONWARD,), is_rescue=True)
        yield attempt._replace(options=options, widths=widths)


def _rescues(problem: Problem, facts: Facts, settings: Settings, later: Attempt) -> Iterator[Attempt]:
    """They wait until the leading attempts have ended: none may overtake the solver's own answer."""
    limit, is_like_ipopt = {"max_iter": str(settings.rescue_iterations)}, facts.solver.is_like_ipopt
    for rescue in settings.rescues:
        start, options = rescue.start, facts.options.unset(rescue.options) if is_like_ipopt else {}
        size = problem.shape.n_constraints
        is_too_large = start and start.is_sequential and size > settings.most_sequential
        is_needless = start and start.choice == "positive" and not problem.lacks_hints.any()
        if (start or options) and not (is_too_large or is_needless):
            options |= facts.options.unset(limit) if is_like_ipopt else {}
            own = rescue._replace(options=options, after=_UNSOLVED, turn=later.turn)
            yield own._replace(engine=later.engine, factorisation=later.factorisation)


def trusts_inertia(facts: Facts, settings: Settings) -> bool:
    """Whether the solver's last factorisation may stand for the second-order test."""
    is_large = facts.problem is not None and facts.problem.shape.n_constraints > settings.most_examined
    return is_large and facts.options.word("hessian_approximation") != "limited-memory"


def needs_program(problem: Problem | None) -> str:
    """What a model has that the library engine cannot take."""
    if problem is None or problem.tape.opaque_outputs().any():
        return "imported functions or operators that we cannot evaluate"
    return "logical rows, complementarity rows or several objectives" if problem.is_beyond_ipopt else ""
