"""Measure how much a population of neurons says about a stimulus.

Every command of the program `spikeinfo` is a function here, with the same numbers and its flags as keywords:

    result = spikeinfo.fisher(counts, stimulus, pair=(0, 30))     # counts is trials × neurons, or a path
    result["pairs"][0]["biasCorrected"]
    result.tidy()

`dir(spikeinfo)` lists them, and `help(spikeinfo.fisher)` gives the options of one. They are read from the program,
which is the one that the environment variable SPIKEINFO names, or else the one on the path.
"""

from __future__ import annotations

from typing import Callable

from . import _functions
from ._errors import InputError, SpikeInfoError, SpikeInfoWarning
from ._result import Figure, Result

__all__ = ["Figure", "InputError", "Result", "SpikeInfoError", "SpikeInfoWarning"]


def __getattr__(name: str) -> Callable[..., Result]:
    # Tools probe modules for private names, which is no reason to start the program.
    if name.startswith("_") or name not in _functions.installed():
        raise AttributeError(f"spikeinfo has no command {name!r}. dir(spikeinfo) lists them.")
    return _functions.installed()[name]


def __dir__() -> list[str]:
    try:
        return [*__all__, *_functions.installed()]
    except SpikeInfoError:
        return __all__
