"""The `library` engine: IPOPT's C interface with our derivatives, in the process of `worker.py`."""

import atexit
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from .._errors import SolverError
from .._imported.libraries import named
from .._model.arrays import Floats, count_up, flag, invert
from .._model.problem import Answer, Problem, Target
from .._system import wait_for
from .._system.channel import ASIDE, Peer
from .engine import Job, Run
from .ipopt import ENDINGS, Iteration
from .options import FILE_KEY, Options
from .solver import CASADI, Solver
from .transcript import whole_lines

_PROGRAMS_OWN = ("wantsol", "halt_on_ampl_error")  # options that the library does not have
_INVALID_OPTION = -12  # a return status; a linear solver that cannot be loaded counts as one


class Worker(Peer):
    def __init__(self, key: tuple[Any, ...], environment: Mapping[str, str]) -> None:
        super().__init__(f"{__package__}.worker", environment)
        self.key = key  # our process, and all else that it was started with
        self.arrays: dict[str, Any] = {}  # those that it has kept


class Pool:
    """The worker that has last finished waits here for the next solve. It keeps a model that `recurs`.

    Threads need no lock: a worker belongs to the one that pops it.
    """

    def __init__(self, recurs: bool = False) -> None:
        self.recurs = recurs
        self._idle: dict[Worker, bool] = {}

    def take(self, library: str | None, environment: Mapping[str, str]) -> Worker:
        key = (os.getpid(), library, frozenset(environment.items()))
        for worker in self._idle.copy():
            if worker.key == key and self._idle.pop(worker, False):
                wait_for([worker], 0)
                if worker.exit_code is None:
                    return worker
                worker.close()
        try:
            return Worker(key, environment)
        except OSError as error:
            raise SolverError(f"cannot start a process for IPOPT's library: {error.strerror}") from None

    def give_back(self, worker: Worker) -> None:
        self._idle[worker] = True
        self.dismiss(but=worker)

    def dismiss(self, but: Worker | None = None) -> None:
        for worker in self._idle.copy():
            if worker is not but and self._idle.pop(worker, False) and worker.key[0] == os.getpid():
                worker.close()  # unless it predates a fork


COMMON_POOL = Pool()
atexit.register(COMMON_POOL.dismiss)


class Library:
    def __init__(self, solver: Solver, pool: Pool) -> None:
        self._solver, self._pool = solver, pool

    def start(self, job: Job, asked: Options, told: Options) -> Run:
        assert job.problem is not None
        told = _as_casadi_runs_it(told) if self._solver.path == CASADI else told
        worker = self._pool.take(self._solver.library, told.environment)
        try:
            worker.send((self._solver.library, os.getcwd()))  # it loads that while we plan the derivatives
            return _LibraryRun(worker, self._pool, job.problem, asked, told)
        except BaseException:
            worker.close()
            raise


def _as_casadi_runs_it(options: Options) -> Options:
    """That is with MUMPS. Before CasADi 3.8, the library's own choice is a SPRAL that is much slower."""
    insists = {"NLPRESOLVE_SCHUR": "yes"} if "NLPRESOLVE_SCHUR" in options.environment else {}
    usual = {} if "linear_solver" in options.values else {"linear_solver": "mumps"}
    return options.but(filed={**options.filed, **usual}, environment={**options.environment, **insists})


class _LibraryRun(Run):
    process: Worker

    def __init__(self, worker: Worker, pool: Pool, problem: Problem, asked: Options, told: Options) -> None:
        super().__init__(asked, told)
        self.process, self._pool, self._problem, self._is_free = worker, pool, problem, False
        self._is_aside = False
        numbers, arrays = _model(problem.padded(), told)
        self._place = arrays["place"][: problem.n_vars]
        self.nonzeros = numbers["n_entries"] + len(arrays["hessian_row"])
        values = {key: value for key, value in told.values.items() if key not in _PROGRAMS_OWN}
        numbers["options"] = values | numbers["options"] | {FILE_KEY: ""}  # `values` has those of the file
        numbers["unknown"] = [key for key in told.stated if "." in key]  # only a file may have resto.tol
        numbers["echo"] = "".join(f"{argument}\n" for argument in told.echo)
        numbers["recurs"] = pool.recurs
        new = {name: array for name, array in arrays.items() if array is not worker.arrays.get(name)}
        worker.arrays = arrays if pool.recurs else {}
        worker.send((numbers, [(name, array.dtype.char, array.nbytes) for name, array in new.items()]))
        for array in new.values():
            worker.tell(np.ascontiguousarray(array).ravel().view(np.uint8).data)

    def read(self) -> None:
        ending = None
        for message in self.process.messages():
            if isinstance(message, dict):
                ending = message
                wait_for([self.process], 0)  # for the rest of the log
            else:
                self._note(Iteration(*message))
        code = self.process.exit_code
        self.has_ended = ending is not None or code is not None
        lines = list(filter(self._is_for_log, whole_lines(self.process.errors, self.has_ended)))
        self.transcript.add(self._without_news(lines))
        if ending:
            self._is_free = ending.pop("stays")
            self._end(**ending)
        elif code is not None:
            self._fail("IPOPT's library", f"gave no answer (exit code {code})", code)

    def _is_for_log(self, line: bytes) -> bool:
        self._is_aside ^= (is_mark := line.endswith(ASIDE))
        return not (self._is_aside or is_mark)

    def _end(self, solver: str, status: int, refused: str, vectors: list[bytes], seconds: Any) -> None:
        if refused:
            self.failure, self.exit_code = f"IPOPT does not take the option {refused}", 1
            self.is_refused = True
        elif status not in ENDINGS:
            self._fail("IPOPT's library", "gave no answer", 0)
            self.is_refused = status == _INVALID_OPTION
        else:
            (code, words), sense, self.seconds = ENDINGS[status], self._problem.sense(), seconds
            x, y, z_lower, z_upper = map(np.frombuffer, vectors)
            x, z_lower, z_upper = x[self._place], sense * z_lower[self._place], -sense * z_upper[self._place]
            self.answer = Answer(f"{solver}: {words}", code, x, -sense * y, z_lower, z_upper)

    def close(self) -> None:
        if self._is_free:
            self._pool.give_back(self.process)
        else:
            self.process.close()


def _model(problem: Problem, options: Options) -> tuple[dict[str, Any], dict[str, Any]]:
    """Its numbers and its arrays, as the ipopt program would translate them. IPOPT always minimises.

    The four that IPOPT overwrites with its answer are new ones each time.
    """
    tape, sense, n_vars, nothing = problem.tape, problem.sense(), problem.n_vars, count_up(0)
    jacobian, order, own = problem.plans.jacobian, count_up(n_vars), {}
    hessian = None if options.word("hessian_approximation") == "limited-memory" else problem.plans.hessian()
    if not hessian:  # it is approximated only on the nonlinear variables, which the C interface wants last
        is_nonlinear = flag(n_vars, jacobian.incidence.col[jacobian.incidence.nonlinear])
        order = np.argsort(is_nonlinear, kind="stable").astype(np.int32)
        own["num_linear_variables"] = str(n_vars - is_nonlinear.sum())
    place = invert(order, n_vars)

    def given(name: str, target: Target, size: int, sign: float = 1.0) -> Floats:
        suffix = problem.suffix(name, target)
        return sign * suffix.dense(size) if suffix else np.ones(size)

    def scales(target: Target, size: int) -> Floats:
        found = given("scaling_factor", target, size)
        return np.where((found > 0) | ((found < 0) & (target == Target.OBJECTIVE)), found, 1.0)

    nearest_zero = np.maximum(problem.lower, np.minimum(problem.upper, 0))
    by_variable = {
        "lower": problem.lower,
        "upper": problem.upper,
        "x": np.where(np.isnan(problem.x0), nearest_zero, problem.x0),
        "z_lower": given("ipopt_zL_in", Target.VARIABLE, n_vars, sense),
        "z_upper": given("ipopt_zU_in", Target.VARIABLE, n_vars, -sense),
        "col_scale": scales(Target.VARIABLE, n_vars),
    }
    numbers = {
        "options": own,
        "first_output": tape.first_output,
        "sense": sense,
        "objective_scale": float(scales(Target.OBJECTIVE, 1)[0]),
        "n_entries": int(jacobian.incidence.indptr[problem.n_rows]),
        "imports": tape.imports.calls
        and (named(options.flags, options.environment), *tape.imports.as_bytes()),
        "n_partials": len(jacobian.partials),
        "n_jacobian_slots": jacobian.n_slots,
        "n_hessian_slots": hessian.n_slots if hessian else 0,
    }
    return numbers, {
        **{name: getattr(tape, name) for name in ("op", "indptr", "operand", "weight", "value")},
        **{name: values[order] for name, values in by_variable.items()},
        **{f"hessian_{name}": getattr(hessian, name, nothing) for name in ("row", "col", "slot", "steps")},
        "place": place,
        "row_lower": problem.row_lower,
        "row_upper": problem.row_upper,
        "y": -sense * np.nan_to_num(problem.y0),
        "row_scale": scales(Target.ROW, problem.n_rows),
        "opaque": tape.opaque_ops.view(np.uint8),
        "atoms": jacobian.atoms,
        "jacobian_row": jacobian.incidence.row,
        "jacobian_col": jacobian.incidence.col if hessian else place[jacobian.incidence.col],
        "jacobian_slot": jacobian.slot,
        "jacobian_steps": jacobian.steps,
    }
