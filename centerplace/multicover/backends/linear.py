"""Linear programs, by GLOP (simplex) and PDLP (first order). MathOpt is used as it gives an unfinished LP's duals."""

import math
from typing import Any

import numpy as np
from ortools.math_opt import callback_pb2, model_parameters_pb2, model_pb2, parameters_pb2, result_pb2
from ortools.math_opt.core.python import solver as math_opt
from ortools.util.python.pybind_solve_interrupter import PySolveInterrupter

from centerplace.clock import Clock
from centerplace.multicover.backends.program import Fractional, Program
from centerplace.multicover.backends.supervision import InfeasibleProgramError, supervised

_SHARDS = 4  # PDLP's sums, and so its answer, depend on the number of shards but not on the threads


def run_glop(program: Program, clock: Clock, effort: float = math.inf) -> Fractional | None:
    """Solve the LP relaxation by the dual simplex method. Return None if it stops before it has any solution.

    `effort` is in GLOP's deterministic seconds, a count of its work that is the same in every run.
    Raises `InfeasibleProgramError` if there is no solution, and `BackendError` if GLOP fails.
    """
    parameters = parameters_pb2.SolveParametersProto()
    parameters.glop.max_deterministic_time = effort
    parameters.glop.use_dual_simplex = True  # its duals give a useful bound even when it is cut short
    return _run("GLOP", program, parameters, clock)


def run_pdlp(
    program: Program, clock: Clock, tolerance: float, iterations: int | None = None, threads: int = 1
) -> Fractional | None:
    """Solve the LP relaxation to a relative `tolerance`. It returns and raises as `run_glop` does."""
    parameters = parameters_pb2.SolveParametersProto(iteration_limit=iterations)
    parameters.pdlp.verbosity_level = 0  # or having a message callback would turn its whole log on
    parameters.pdlp.num_shards = _SHARDS
    parameters.pdlp.num_threads = min(threads, _SHARDS)
    criteria = parameters.pdlp.termination_criteria.simple_optimality_criteria
    criteria.eps_optimal_absolute = criteria.eps_optimal_relative = tolerance
    return _run("PDLP", program, parameters, clock)


def _run(backend: str, program: Program, parameters: Any, clock: Clock) -> Fractional | None:
    if clock.expired:
        return None
    interrupter = PySolveInterrupter()

    def call() -> Any:
        return math_opt.solve(
            _model(program),
            getattr(parameters_pb2, f"SOLVER_TYPE_{backend}"),
            parameters_pb2.SolverInitializerProto(),
            parameters,
            model_parameters_pb2.ModelSolveParametersProto(),
            _discard if backend == "PDLP" else None,
            callback_pb2.CallbackRegistrationProto(),
            None,
            interrupter,
        )

    result = supervised(backend, call, interrupter.interrupt, clock)
    reason = result.termination.reason
    if reason == result_pb2.TERMINATION_REASON_INFEASIBLE or (
        reason == result_pb2.TERMINATION_REASON_INFEASIBLE_OR_UNBOUNDED and program.is_bounded_below
    ):
        raise InfeasibleProgramError(f"{backend} found no solution")
    found = result.solutions[0] if result.solutions else None
    if found is None or not found.HasField("dual_solution") or not found.HasField("primal_solution"):
        return None
    values = np.clip(np.nan_to_num(np.array(found.primal_solution.variable_values.values)), 0, program.upper_bounds)
    duals = np.maximum(np.nan_to_num(np.array(found.dual_solution.dual_values.values), posinf=0), 0)
    return Fractional(values, duals, reason == result_pb2.TERMINATION_REASON_OPTIMAL)


def _discard(messages: list[str]) -> None:
    """Take PDLP's warnings, which it would otherwise print on standard output even with its log turned off."""


def _model(program: Program) -> Any:
    (rows, columns), entries = program.matrix.shape, program.matrix.sorted_indices().tocoo()
    return model_pb2.ModelProto(
        variables={
            "ids": range(columns),
            "lower_bounds": [0.0] * columns,
            "upper_bounds": program.upper_bounds.tolist(),
            "integers": [False] * columns,
        },
        objective={"linear_coefficients": {"ids": range(columns), "values": program.objective.tolist()}},
        linear_constraints={
            "ids": range(rows),
            "lower_bounds": program.row_lower.tolist(),
            "upper_bounds": [math.inf] * rows,
        },
        linear_constraint_matrix={
            "row_ids": entries.row.tolist(),
            "column_ids": entries.col.tolist(),
            "coefficients": entries.data.tolist(),
        },
    )
