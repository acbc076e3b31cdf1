"""`centerplace explain`: why a node is, or is not, a center."""

from typing import Annotated

from typer import Argument, Context, Exit, Option

from centerplace.cli import ExitCode, console
from centerplace.cli.options import Json


def explain(
    context: Context,
    report: Annotated[str, Argument(metavar="REPORT", help="A report.json, or the folder that holds it.")],
    node: Annotated[str, Argument(metavar="NODE", help="A node's name.")],
    *,
    as_json: Json = False,
    time_limit: Annotated[float | None, Option(metavar="SECONDS", help="The report's own by default.")] = None,
) -> None:
    """Say why a node is, or is not, a center.

    For a center: who needs it, which sites could take its place, and the cost without it. For another node: who
    serves it, and the cost of forcing it in. For a short client: the shortest new link that helps.

    \b
    Examples:
      centerplace explain plan/report.json Kassel
      centerplace explain plan "New York" --json
    """
    from centerplace.cli.display import show
    from centerplace.cli.progress import watching
    from centerplace.report.questions.explanation import summarize_explanation
    from centerplace.runs.pipeline import explain_report

    with watching(context.obj) as watch:
        watch.status = lambda: "explaining"
        found = explain_report(report, node, time_limit, watch.clock)
    if as_json:
        console.say_json(found.to_dict())
    else:
        summary = summarize_explanation(found)
        show(summary.headline, summary.lines)
    raise Exit(ExitCode.INTERRUPTED if watch.clock.interrupted else ExitCode.DONE)
