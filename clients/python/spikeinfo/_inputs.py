"""Python's values as a request. NumPy, pandas and SciPy are known by their methods, so that none is required."""

from __future__ import annotations

import math
import os
import sys
from array import array
from collections.abc import Iterable, Mapping, Sized
from pathlib import Path
from typing import Any

from ._errors import InputError
from ._program import Json


def _is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "to_numpy")


def _is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def plain(name: str, value: Any, in_list: bool = False) -> Any:
    """The value as JSON. Within a list, NaN is missing."""
    if _is_frame(value):
        return {str(column): plain(name, value[column].to_numpy()) for column in value.columns}
    if hasattr(value, "tolist"):
        value = value.tolist()
    if in_list and (type(value).__name__ == "NAType" or isinstance(value, float) and math.isnan(value)):
        return None
    if value is None or isinstance(value, (str, int)) or isinstance(value, float) and math.isfinite(value):
        return value
    if isinstance(value, (bytes, os.PathLike)):
        return os.fsdecode(value)
    if isinstance(value, Mapping):
        return {str(key): plain(name, each) for key, each in value.items()}
    if isinstance(value, Iterable):
        return [plain(name, each, in_list=True) for each in value]
    raise InputError(f"{name} cannot take {value!r}. Give finite numbers or text.", "bad-option")


def _flatten(nested: Any, shape: list[int], values: array[float]) -> None:
    if not isinstance(nested, Sized) or len(nested) != shape[0]:
        raise ValueError("its rows differ in length")
    for item in nested:  # type: ignore[attr-defined]
        if len(shape) > 1:
            _flatten(item, shape[1:], values)
        else:
            values.append(math.nan if item is None else item)


def _save_responses(data: Any, path: Path) -> list[int]:
    """Writes doubles with the last index changing fastest, and gives the shape."""
    if hasattr(data, "toarray"):
        data = data.toarray()
    elif _is_frame(data) and hasattr(data, "index"):
        data = data.to_numpy(dtype=float, na_value=math.nan)
    if hasattr(data, "__array__"):
        numpy = sys.modules.get("numpy") or __import__("numpy")
        if numpy.iscomplexobj(data):
            raise ValueError("they are complex")
        responses = numpy.ma.asarray(data, dtype="<f8").filled(math.nan)
        numpy.ascontiguousarray(responses).tofile(path)
        return list(responses.shape)
    shape, first, values = [len(data)], data, array("d")
    while shape[-1] > 0 and isinstance(first[0], Sized) and not isinstance(first[0], str):
        first = first[0]
        shape.append(len(first))
    _flatten(data, shape, values)
    path.write_bytes(values.tobytes())
    return shape


def _check_alignment(frame: Any, options: Json) -> None:
    """pandas users count on the index to match trials, and we match them by order."""
    for name in ("stimulus", "trial_table"):
        index = getattr(options.get(name), "index", None)
        if index is not None and not callable(index) and len(index) == len(frame) and not index.equals(frame.index):
            message = f"The responses and {name} have different indexes. Align them, or pass {name}.to_numpy()."
            raise InputError(message, "bad-arrays")


def describe(folder: Path, data: Any, options: Json) -> Json:
    """The input and options of a request. Arrays are written into its folder."""
    options = {name: value for name, value in options.items() if value is not None}
    request: Json = {}
    if _is_path(data):
        request["files"] = [os.fspath(data)]
    elif isinstance(data, Mapping):
        request["model"] = plain("The model", data)
    elif isinstance(data, (list, tuple)) and data and all(map(_is_path, data)):
        request["files"] = [os.fspath(path) for path in data]
    elif hasattr(data, "to_csv") and isinstance(options.get("stimulus", ""), str):
        # A whole table, whose columns are told apart as those of any file are.
        table = folder / (Path(options.pop("recording_name", "table")).name + ".csv")
        data.to_csv(table, index=any(data.index.names))
        request["files"] = [str(table)]
    elif data is not None:
        if _is_frame(data) and hasattr(data, "index"):
            _check_alignment(data, options)
            options.setdefault("neuron_names", [str(column) for column in data.columns])
        try:
            request["array"] = {"shape": _save_responses(data, folder / "responses"), "order": "row"}
        except (TypeError, ValueError) as cause:
            message = f"The responses are not an array of numbers ({cause}). Use NaN where one is missing."
            raise InputError(message, "bad-arrays") from None
    return {**request, "options": {name: plain(name, value) for name, value in options.items()}}
