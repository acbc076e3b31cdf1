"""`centerplace schema`: the scenario file, described to editors."""

from typing import Any

from centerplace.cli import console


def schema() -> None:
    """Print the JSON Schema of scenario files.

    Editors use it to complete and check keys. `centerplace init` sets that up by itself.

    \b
    Example:
      centerplace schema > centerplace.schema.json
    """
    console.say_json(scenario_schema())


def scenario_schema() -> dict[str, Any]:
    from centerplace.scenario.scenario import Scenario

    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **Scenario.model_json_schema(),
        "title": "centerplace scenario",
        "description": "A network, the promise to keep on it, and how to solve.",
    }
