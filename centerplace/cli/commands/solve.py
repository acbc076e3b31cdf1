"""`centerplace solve`: the other covering problems."""

import textwrap
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Context, Exit, Option

from centerplace.cli import ExitCode, console
from centerplace.cli.options import Json, Out, Quiet, ReadAloneFlags, SolverFlags
from centerplace.cli.progress import watching
from centerplace.errors import InputError

_PROBLEMS = "set-cover, hitting-set, test-set, vertex-cover, dominating-set or feedback-edge-set"
_REPORT = "report.json"


def solve(
    context: Context,
    file: Annotated[str, Argument(metavar="FILE", help="An OR-Library file, a PACE .hgr file, or any topology.")],
    *,
    problem: Annotated[str | None, Option(metavar="NAME", help=f"{_PROBLEMS}; by default the format decides.")] = None,
    demand: Annotated[int, Option(metavar="N", help="Cover everything N times.")] = 1,
    max_length: Annotated[int | None, Option(metavar="L", help="The longest cycle, for feedback-edge-set.")] = None,
    cost: Annotated[str | None, Option(metavar="ATTRIBUTE", help="Of a topology's nodes or links.")] = None,
    solver: SolverFlags,
    reading: ReadAloneFlags,
    mps: Annotated[Path | None, Option(metavar="FILE", help="Write the model as MPS, for another solver.")] = None,
    pace: Annotated[Path | None, Option(metavar="FILE", help="Write the answer in PACE's solution format.")] = None,
    out: Out = None,
    as_json: Json = False,
    quiet: Quiet = False,
) -> None:
    """Solve set cover, vertex cover or another covering problem.

    \b
    Examples:
      centerplace solve scp41.txt --demand 2
      centerplace solve sets.hgr --pace sets.sol --mps sets.mps
      centerplace solve net.gml --problem feedback-edge-set --max-length 4
    """
    from centerplace.files.writing import write_file
    from centerplace.multicover.settings import Settings
    from centerplace.problems import read_problem
    from centerplace.problems.problem import solve_problem
    from centerplace.problems.writing import pace_solution
    from centerplace.report.problem_summary import problem_report, problem_sentences
    from centerplace.report.rendering import render_json
    from centerplace.runs.folder import Folder

    settings = Settings(**solver.given())
    request: dict[str, Any] = {"demand": demand, "max_length": max_length, "costs": cost, **reading.given()}
    inputs = (file, reading.nodes or file)
    folder = Folder(out.expanduser(), inputs) if out else None
    _check_outputs([path for path in (mps, pace, folder and folder.path / _REPORT) if path], inputs)
    if folder:
        folder.check([_REPORT])
    with watching(context.obj, quiet=quiet) as watch:
        posed = read_problem(file, problem=problem, **request)
        if mps:
            write_file(mps, posed.to_mps().encode())
        solution = solve_problem(posed, settings, watch.clock.limited_to(settings.time_limit), progress=watch.progress)
        report = problem_report(posed, solution, {"file": file, **request, "solver": asdict(settings)})
        if pace:
            write_file(pace, pace_solution(solution.chosen).encode())
        if folder:
            folder.write({_REPORT: render_json(report)})
    if as_json:
        console.say_json(report)
    elif not quiet:
        console.say("\n".join(map(_wrapped, problem_sentences(posed, solution))))
    for note in () if quiet else solution.notes:
        console.note(f"note: {note}")
    if solution.interrupted:
        raise Exit(ExitCode.INTERRUPTED)


def _wrapped(text: str) -> str:
    return textwrap.fill(text, console.width(), subsequent_indent="  ", break_on_hyphens=False, break_long_words=False)


def _check_outputs(paths: list[Path], inputs: tuple[str, ...]) -> None:
    """Refuse before the solve what would fail, or do harm, after it."""
    from centerplace.files.writing import check_writable

    files = [path for path in paths if not (path.is_char_device() or path.is_fifo())]
    for path in files:
        check_writable(path.parent, [path.name], inputs=inputs)
        if sum(other.resolve() == path.resolve() for other in files) > 1:
            raise InputError("two outputs have this name; give each its own", path)
