"""Runs the command line: a request goes into a temporary folder, and the reply comes back there."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path
from typing import Any, Callable, Dict

from ._errors import InputError, SpikeInfoError

Json = Dict[str, Any]
Progress = Callable[[str, float], object]


def find_program() -> list[str]:
    name = os.path.expanduser(os.environ.get("SPIKEINFO") or "spikeinfo")
    if name.endswith(".js") and os.path.isfile(name):
        words = [shutil.which("node"), os.path.abspath(name)]
    else:
        words = [shutil.which(name)]
    if None in words:
        message = f"{name} cannot be run. Install Node and SpikeInfo, or set SPIKEINFO to the program's path."
        raise SpikeInfoError(message, "no-program")
    return [str(word) for word in words]


class ProgressLine:
    """Shows progress on standard error once a call has taken a second: in place, or in a log as a line now and then."""

    def __init__(self) -> None:
        self.in_place = "ipykernel" in sys.modules or sys.stderr.isatty()
        self.due = time.monotonic() + 1
        self.width = 0

    def __call__(self, stage: str, fraction: float) -> None:
        if time.monotonic() < self.due:
            return
        text = "".join(filter(str.isprintable, f"{stage}: {int(100 * fraction)}%"))
        if self.in_place:
            print(f"\r{text:<{self.width}}", end="", file=sys.stderr, flush=True)
            self.width = len(text)
        else:
            print(text, file=sys.stderr, flush=True)
            self.due = time.monotonic() + 10

    def clear(self) -> None:
        if self.width:
            print("\r" + " " * self.width, end="\r", file=sys.stderr, flush=True)


def _run(folder: Path, progress: Progress | None) -> str:
    """Gives whatever the program printed that was not progress."""
    words = [*find_program(), "call", str(folder)]
    # On Windows npm's launcher is a batch file, so cmd.exe reads these words. Only within quotes is & mere text to it.
    command = " ".join(f'"{word}"' for word in words) if os.name == "nt" else words
    said = ""
    with subprocess.Popen(
        command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    ) as process:
        try:
            for line in process.stdout or ():
                if not line.startswith(b'{"stage"'):
                    said += line.decode(errors="replace")
                elif progress:
                    status = json.loads(line)
                    progress(status["stage"], status["fraction"])
        except BaseException:
            # An interrupted notebook must not leave the work running.
            process.terminate()
            raise
    return said


def send(folder: Path, request: Json, progress: Progress | None = None) -> Json:
    (folder / "request.json").write_text(json.dumps({**request, "language": "python"}), encoding="ascii")
    said = _run(folder, progress)
    if not (folder / "reply.json").exists():
        raise SpikeInfoError(f"SpikeInfo stopped before it answered. {said}".strip(), "no-reply")
    reply: Json = json.loads((folder / "reply.json").read_bytes())
    return reply


def raise_any_error(reply: Json, result: object = None) -> None:
    if "error" in reply:
        code, message = reply["error"]["code"], reply["error"]["message"]
        raise (SpikeInfoError if code == "internal-error" else InputError)(message, code, result)
