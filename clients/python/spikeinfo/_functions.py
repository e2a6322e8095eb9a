"""A function for each command, with the signature and the help that its schemas give."""

from __future__ import annotations

import keyword
import re
import textwrap
import warnings
from functools import lru_cache
from inspect import Parameter, Signature
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Callable

from ._errors import SpikeInfoWarning
from ._inputs import describe
from ._program import Json, ProgressLine, find_program, raise_any_error, send
from ._result import Result

TYPES = {"number": "float", "integer": "int", "string": "str", "boolean": "bool", "object": "dict", "null": "None"}
ARRAYS = "An array of trials × neurons, or of trials × neurons × time bins; a DataFrame; or a path: "
STIMULUS = "With an array, the stimulus of each trial. With a path or a DataFrame, its variable or column."
ABOUT_ARRAYS: dict[str, Json] = {
    "trial_table": {"type": "object", "description": "With an array: further columns with a value for each trial."},
    "neuron_names": {"type": "array", "description": "With an array: a name for each neuron. Default: 0, 1, …"},
    "neuron_table": {"type": "object", "description": "With an array: columns with a value for each neuron."},
    "recording_name": {"type": "string", "description": "With an array: what a session calls it."},
}
PROGRESS = {"default": True, "description": "False for silence, or a function to call with the stage and the fraction."}


def _python_name(name: str) -> str:
    snake = re.sub("[A-Z]", lambda match: f"_{match[0].lower()}", name).replace("-", "_")
    return f"{snake}_" if keyword.iskeyword(snake) else snake


def _type_of(schema: Json) -> str:
    if "anyOf" in schema:
        return " | ".join(dict.fromkeys(map(_type_of, schema["anyOf"])))
    if isinstance(schema.get("type"), list):
        return " | ".join(_type_of({"type": each}) for each in schema["type"])
    if "enum" in schema or "const" in schema:
        return " | ".join(map(repr, schema.get("enum") or [schema["const"]]))
    if "prefixItems" in schema:
        return f"tuple[{', '.join(map(_type_of, schema['prefixItems']))}]"
    if schema.get("type") == "array":
        return f"list[{_type_of(schema.get('items', {}))}]"
    return TYPES.get(str(schema.get("type")), "Any")


def _entries(schemas: dict[str, Json]) -> str:
    lines = []
    for name, schema in schemas.items():
        lines.append(name if _type_of(schema) == "Any" else f"{name} : {_type_of(schema)}")
        lines += [f"    {line}" for line in textwrap.wrap(schema.get("description", ""), 84)]
    return "\n".join(lines)


def _help(schemas: Json, parameters: dict[str, Json]) -> str:
    forms = schemas["result"].get("anyOf", [schemas["result"]])
    fields = {name: field for form in forms for name, field in form["properties"].items()}
    returns = f"Returns\n-------\nA Result, which is a dict of:\n\n{_entries(fields)}"
    return f"{schemas['summary']}\n\nParameters\n----------\n{_entries(parameters)}\n\n{returns}"


def _parameters(schemas: Json) -> tuple[dict[str, Json], Signature]:
    about = schemas["input"]
    options = {_python_name(name): schema for name, schema in schemas["options"]["properties"].items()}
    required = [_python_name(name) for name in schemas["options"]["required"]]
    leading: dict[str, Json] = {}
    if about:
        leading["data"] = {"description": about["description"]}
        required += ["data"] if about["required"] else []
    if about and "stimulus" in options and not about["many"]:
        del options["stimulus"]
        leading = {"data": {"description": ARRAYS + about["description"]}, "stimulus": {"description": STIMULUS}}
        options.update(ABOUT_ARRAYS)
    parameters = {**leading, **options, "progress": PROGRESS}
    return parameters, Signature(
        [
            Parameter(
                name,
                Parameter.POSITIONAL_OR_KEYWORD if name in leading else Parameter.KEYWORD_ONLY,
                default=Parameter.empty if name in required else schema.get("default"),
            )
            for name, schema in parameters.items()
        ],
        return_annotation=Result,
    )


def _call(command: str, /, data: Any = None, progress: Any = True, **options: Any) -> Result:
    line = ProgressLine()
    with TemporaryDirectory(prefix="spikeinfo-") as folder:
        request = {"command": command, **describe(Path(folder), data, options)}
        try:
            reply = send(Path(folder), request, line if progress is True else progress)
        finally:
            line.clear()
    result = Result(reply.get("result", {}), reply.get("page"))
    for warning in result.get("warnings", []):
        warnings.warn(SpikeInfoWarning(warning["message"], warning["code"]), stacklevel=3)
    raise_any_error(reply, result or None)
    return result


def _function(command: str, schemas: Json) -> Callable[..., Result]:
    parameters, signature = _parameters(schemas)

    def function(*args: Any, **kwargs: Any) -> Result:
        return _call(command, **signature.bind(*args, **kwargs).arguments)

    function.__name__ = function.__qualname__ = _python_name(command)
    function.__module__ = "spikeinfo"
    function.__doc__ = _help(schemas, parameters)
    setattr(function, "__signature__", signature)
    return function


@lru_cache(maxsize=None)
def _functions_of(program: tuple[str, ...]) -> dict[str, Callable[..., Result]]:
    commands = _call("schema", progress=False)["commands"]
    return {_python_name(name): _function(name, schemas) for name, schemas in commands.items() if name != "serve"}


def installed() -> dict[str, Callable[..., Result]]:
    """The commands of the program that would now be run."""
    return _functions_of(tuple(find_program()))
