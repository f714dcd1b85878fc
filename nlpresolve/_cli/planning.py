"""`nlpresolve solve --plan`: the policy's attempts, in words."""

from .._errors import RefusalError
from .._formats.load import load_model
from .._pipeline import policy
from .._pipeline.policy import Attempt
from .._pipeline.solve import Request

# By the first of these that an attempt is made after.
_OCCASIONS = {
    policy.ONWARD: "at once, from a point that the check doubts, or that is feasible but not solved",
    policy.STALLED: "once the solver stalls or fails; only if there are such terms",
    policy.STUMBLING: "once the solver keeps cutting its steps short, or fails; only if there are such terms",
    policy.ASTRAY: "in the place of the first, if that goes astray",
    policy.SLOW: "if the one before has failed or had its turn",
    policy.INCOMPLETE: "if a reduction's answer lacks values of a suffix",
    "failed": "if the leading attempts have ended without a solution",
}


def print_plan(path: str, request: Request) -> int:
    try:
        problem = load_model(path).problem
    except RefusalError:
        problem = None
    with request.binding() as binding:
        facts = request.facts(problem and binding.bind_or_warn(problem))
    for number, attempt in enumerate(request.attempts(facts, request.settings), 1):
        print(f"{number:>2}. {attempt.name}: {_how(attempt)}")
        print("    when: " + "; ".join(_when(attempt, number == 1)))
        if attempt.why:
            print(f"    why: {attempt.why}")
    return 0


def _how(attempt: Attempt) -> str:
    parts = [f"form {attempt.form}"]
    if start := attempt.start:
        parts.append(
            f"start block by block from {start.choice} decisions"
            if start.is_sequential
            else f"start {start.choice}"
        )
    parts += [f"engine {attempt.engine}", *["our factorisation"] * attempt.factorisation]
    return ", ".join([*parts, *(f"{key}={value}" for key, value in attempt.options.items())])


def _when(attempt: Attempt, is_first: bool) -> list[str]:
    otherwise = "first" if is_first else "if the one before is left out"
    parts = [next((words for key, words in _OCCASIONS.items() if key in attempt.after), otherwise)]
    if attempt.most_left <= 1:
        parts.append(f"only if at most {attempt.most_left:.0%} of the model is left")
    if attempt.is_twin:
        parts.append("only if the original has had our code inside IPOPT")
    return parts
