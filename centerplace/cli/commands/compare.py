"""`centerplace compare`: two placements side by side."""

from typing import Annotated

from typer import Argument

from centerplace.cli import console
from centerplace.cli.options import Json, Out, Quiet


def compare(
    a: Annotated[str, Argument(metavar="A", help="A report.json, or the folder that holds it.")],
    b: Annotated[str, Argument(metavar="B", help="Another report, or a list of centers. Either may be the list.")],
    *,
    out: Out = None,
    as_json: Json = False,
    quiet: Quiet = False,
) -> None:
    """Show what changes from placement A to placement B.

    It gives the added and removed centers, and the cost, distances, loads and unprotected clients of each. With --out
    it draws both on one map. A list of centers is audited against the other's scenario.

    \b
    Examples:
      centerplace compare last-year/report.json plan/report.json
      centerplace compare today.txt plan --out changes
    """
    from centerplace.cli.answering import Printer, files_line
    from centerplace.cli.display import show
    from centerplace.report.questions.comparison import side_by_side, summarize_comparison
    from centerplace.report.rendering import COMPARISON_FILES
    from centerplace.runs.pipeline import compare_and_write

    comparison = compare_and_write(a, b, out)
    summary = summarize_comparison(comparison)
    if as_json:
        console.say_json(comparison.to_dict())
    if as_json or quiet:
        aloud = [line for line in summary.lines if line.warns or (line.role == "note" and not quiet)]
        Printer(as_json, quiet).warn(aloud)
    else:
        files = [files_line(out, COMPARISON_FILES)] if out else []
        show(summary.headline, [*summary.lines, *files], side_by_side(comparison))
