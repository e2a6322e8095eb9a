from __future__ import annotations

import base64
import html
import os
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any, Dict

from ._program import Json, raise_any_error, send

if TYPE_CHECKING:
    import pandas


def _frame(sheet: Json) -> pandas.DataFrame:
    import pandas

    return pandas.DataFrame(sheet["rows"], columns=sheet["columns"])


class Figure:
    """One figure of a result. A notebook shows it."""

    __module__ = "spikeinfo"

    def __init__(self, description: Json) -> None:
        self._description = description
        self.title: str = description["title"]
        self.caption: str = description.get("caption", "")

    def save(self, path: str | os.PathLike[str], size: tuple[float, float] = (170, 100), dpi: int = 300) -> None:
        """Writes SVG, PNG or PDF, as the name says. `size` is the width and height in millimetres."""
        options = {"size": list(size), "dpi": dpi}
        request = {"command": "draw", "figure": self._description, "files": [os.fspath(path)], "options": options}
        with TemporaryDirectory(prefix="spikeinfo-") as folder:
            raise_any_error(send(Path(folder), request))

    def svg(self) -> str:
        with TemporaryDirectory(prefix="spikeinfo-") as folder:
            self.save(Path(folder, "figure.svg"))
            return Path(folder, "figure.svg").read_text(encoding="utf-8")

    _repr_svg_ = svg

    def __repr__(self) -> str:
        return f"<Figure: {self.title}>"


class Result(Dict[str, Any]):
    """A command's JSON, as a dict. For an analysis it also has what the app's page shows."""

    __module__ = "spikeinfo"

    def __init__(self, result: Json, page: Json | None = None) -> None:
        super().__init__(result)
        self._page = page or {"headline": "", "methods": "", "tidy": None, "tables": [], "figures": []}
        #: The result in one sentence.
        self.headline: str = self._page["headline"]
        #: A paragraph for a manuscript.
        self.methods: str = self._page["methods"]
        #: Every figure by its name, the main one first.
        self.figures = {figure["id"]: Figure(figure) for figure in self._page["figures"]}

    @property
    def figure(self) -> Figure | None:
        """The main figure, if there is one."""
        return next(iter(self.figures.values()), None)

    def tidy(self) -> pandas.DataFrame:
        """The headline numbers, a row each: item, measure, value, low, high and unit."""
        if self._page["tidy"] is None:
            raise TypeError("Only an analysis has a tidy table. See tables(), or read the result as a dict.")
        return _frame(self._page["tidy"]).astype({"value": float, "low": float, "high": float})

    def tables(self) -> dict[str, pandas.DataFrame]:
        """Every table by its name, unrounded."""
        return {table["id"]: _frame(table) for table in self._page["tables"]}

    def _repr_html_(self) -> str | None:
        if not self.headline:
            return None
        parts = [f"<p><b>{html.escape(self.headline)}</b></p>"]
        parts += [f"<p>⚠ {html.escape(warning['message'])}</p>" for warning in self["warnings"]]
        if self.figure:
            # As an image, the drawing shares no ids or styles with the others in the notebook.
            source = "data:image/svg+xml;base64," + base64.b64encode(self.figure.svg().encode()).decode()
            parts.append(f'<img alt="{html.escape(self.figure.title)}" src="{source}">')
            parts.append(f"<p>{html.escape(self.figure.caption)}</p>")
        return "".join(parts)
