from __future__ import annotations


class SpikeInfoError(Exception):
    """A call failed. `code` is a stable name for the cause. `result` is the result, if one came before the error."""

    __module__ = "spikeinfo"

    def __init__(self, message: str, code: str = "", result: object = None) -> None:
        super().__init__(message)
        self.code = code
        self.result = result


class InputError(SpikeInfoError, ValueError):
    """Bad data or a bad option. The message names the cause and the remedy."""

    __module__ = "spikeinfo"


class SpikeInfoWarning(UserWarning):
    """Something to know before trusting a result, such as why a value is None. `code` is a stable name for it."""

    __module__ = "spikeinfo"

    def __init__(self, message: str, code: str = "") -> None:
        super().__init__(message)
        self.code = code
