"""The list of commands."""

from collections.abc import Callable
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from centerplace import __version__
from centerplace.cli import console
from centerplace.cli.commands.compare import compare
from centerplace.cli.commands.explain import explain
from centerplace.cli.commands.import_ import import_topology
from centerplace.cli.commands.init import init
from centerplace.cli.commands.place import place
from centerplace.cli.commands.run import run
from centerplace.cli.commands.schema import schema
from centerplace.cli.commands.solve import solve
from centerplace.cli.commands.verify import verify
from centerplace.cli.options import spread

COMMANDS: dict[str, Callable[..., None]] = {
    "place": place,
    "run": run,
    "verify": verify,
    "explain": explain,
    "compare": compare,
    "init": init,
    "import": import_topology,
    "solve": solve,
    "schema": schema,
}


class _Command(TyperCommand):
    def format_options(self, ctx: Any, formatter: Any) -> None:
        """List each group of flags under its own heading."""
        sections: dict[str, list[tuple[str, str]]] = {}
        for parameter in self.get_params(ctx):
            if record := parameter.get_help_record(ctx):
                heading = getattr(parameter, "rich_help_panel", None) or f"{parameter.param_type_name.title()}s"
                sections.setdefault(heading, []).append(record)
        for heading, records in sections.items():
            with formatter.section(heading):
                formatter.write_dl(records)


app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _show_version(asked: bool) -> None:
    if asked:
        console.say(f"centerplace {__version__}")
        raise typer.Exit


@app.callback()
def centerplace(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version and exit.")
    ] = False,
) -> None:
    """Find the cheapest set of centers that keeps every node of a network served after failures.

    \b
    Examples:
      centerplace place topohub:sndlib/germany50       try it on a real network
      centerplace place links.xlsx -b 2 --out plan     survive two failures; write the reports
      centerplace init links.xlsx                      start a scenario file for costs, distances and more
      centerplace verify links.xlsx --centers now.txt  audit the centers that you have
      centerplace explain plan Kassel                  why is this a center, or why not?
      centerplace compare now.txt plan                 what changes from today?
    """


for _name, _command in COMMANDS.items():
    app.command(_name, cls=_Command)(spread(_command))
