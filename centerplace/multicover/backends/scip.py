"""Mixed-integer programs, by SCIP. MPSolver is used as it is the interface through which SCIP can be interrupted."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from centerplace.clock import Clock
from centerplace.multicover.backends.program import Integral, Program
from centerplace.multicover.backends.supervision import BackendError, InfeasibleProgramError, supervised
from centerplace.numeric import Floats, Mask

_TOLERANCE = 1e-9  # relative; SCIP may take objective values that differ by less to be equal
_INFINITY = 1e20  # SCIP refuses a coefficient this large, and prints an error as it does
TOLERANCE_NOTE = "Amounts this large are proved only to about one part in a billion."


def in_whole_units(amounts: Floats, step: float, unit: float) -> tuple[Floats, float]:
    """Rescale amounts for SCIP, and return their unit too. They become whole if they can, as it then prunes better."""
    return (np.round(amounts / step), step) if step else (amounts / unit, unit)


def is_too_fine_for_scip(total: float, step: float) -> bool:
    return 0 < step < _TOLERANCE * abs(total)


def certain_bound(bound: float, step: float) -> float:
    """Return what SCIP's lower bound proves: less its tolerance, where that could hide a `step` of the objective."""
    return bound - _TOLERANCE * abs(bound) if is_too_fine_for_scip(bound, step) else bound


def run_scip(
    program: Program,
    start: Floats | Mask | None,
    clock: Clock,
    nodes: int | None = None,
    settings: Sequence[str] = (),
    *,
    cutoff: float | None = None,
) -> Integral | None:
    """Solve the program by branch and cut. Return None if time or `nodes` ran out before any solution was found.

    `start` is a feasible solution to begin from, if one is known. With a `cutoff`, only solutions whose objective is
    at most that are sought. `settings` are lines of SCIP's parameter file.
    Raises `InfeasibleProgramError` if SCIP proves that there is no such solution, and `BackendError` if it fails.
    """
    from ortools.linear_solver import linear_solver_pb2, pywraplp

    if clock.expired:
        return None
    if cutoff is not None and cutoff < math.inf:
        program = _with_cutoff(program, cutoff)
        start = start if start is not None and program.objective @ start <= cutoff else None
    if max(np.abs(numbers).max(initial=0) for numbers in (program.objective, program.matrix.data)) >= _INFINITY:
        raise BackendError("SCIP failed (a coefficient is too large for it)")
    solver, parameters = pywraplp.Solver.CreateSolver("SCIP"), pywraplp.MPSolverParameters()
    parameters.SetDoubleParam(parameters.RELATIVE_MIP_GAP, 0)
    settings = ["misc/catchctrlc = FALSE", f"limits/totalnodes = {nodes or -1}", *settings]

    def call() -> int:
        if error := solver.LoadModelFromProto(_model(program, start)):
            raise ValueError(error)
        solver.SetSolverSpecificParametersAsString("\n".join(settings))
        if math.isfinite(clock.remaining):  # unlike an interrupt, a limit stops SCIP in the middle of a long LP
            solver.SetTimeLimit(max(1, int(1000 * min(clock.remaining, 1e9))))
        return solver.Solve(parameters)

    status = supervised("SCIP", call, solver.InterruptSolve, clock)
    if status == solver.INFEASIBLE and program.is_bounded_below:  # MPSolver says it of "infeasible or unbounded" too
        raise InfeasibleProgramError("SCIP found no solution")
    if status not in (solver.OPTIMAL, solver.FEASIBLE):
        stopped_at_limit = status == solver.ABNORMAL and nodes is not None and solver.nodes() >= nodes
        if clock.expired or status == solver.NOT_SOLVED or stopped_at_limit:
            return None
        raise BackendError(f"SCIP failed (status {status})")
    response = linear_solver_pb2.MPSolutionResponse()
    solver.FillSolutionResponseProto(response)
    values = np.clip(np.array(response.variable_value), 0, program.upper_bounds)
    values = np.where(program.integral_mask, np.round(values), values)
    return Integral(values, solver.Objective().BestBound(), status == solver.OPTIMAL)


def _with_cutoff(program: Program, cutoff: float) -> Program:
    """Add the cutoff as a row. MPSolver has no setting for it, but SCIP takes such a row as its objective limit."""
    matrix = sparse.vstack([program.matrix, sparse.csr_array(-program.objective[None])], format="csr")
    return replace(program, matrix=matrix, row_lower=np.append(program.row_lower, -cutoff))


def _model(program: Program, start: Floats | Mask | None) -> Any:
    from ortools.linear_solver.python import model_builder_helper

    (rows, columns), model = program.matrix.shape, model_builder_helper.ModelBuilderHelper()
    model.fill_model_from_sparse_data(
        np.zeros(columns),
        program.upper_bounds,
        np.asarray(program.objective, float),
        np.asarray(program.row_lower, float),
        np.full(rows, math.inf),
        sparse.csr_matrix(program.matrix, dtype=float),
    )
    for column in np.flatnonzero(program.integral_mask).tolist():
        model.set_var_integrality(column, True)
    for column, value in enumerate([] if start is None else start.tolist()):
        model.add_hint(column, value)
    return model_builder_helper.to_mpmodel_proto(model)
