"""What all results share: the command's text, JSON and report."""

from __future__ import annotations

import copy
import html
import json
from functools import cached_property
from typing import Any, Protocol

from . import _native
from ._calls import search

_REPORT_HEIGHT = 900


class Source(Protocol):
    def render(self, form: str, task: _native.Task) -> str: ...
    def warnings(self) -> list[str]: ...


class Result:
    def __init__(self, source: Source, threads: int | None) -> None:
        self._source: Source | None = source
        self._threads = threads
        self.warnings = source.warnings()

    def _rendered(self, form: str) -> str:
        if (source := self._source) is None:
            raise ValueError("a pickle keeps no report; call discover again")
        return search(lambda task: source.render(form, task), self._threads)

    @cached_property
    def _facts(self) -> dict[str, Any]:
        return json.loads(self._rendered("json"))

    @cached_property
    def _texts(self) -> tuple[str, str]:
        return self._rendered("text").rstrip(), self._rendered("verbose").rstrip()

    def to_dict(self) -> dict[str, Any]:
        """What the command prints under `--json`."""
        return copy.deepcopy(self._facts)

    def text(self, verbose: bool = False) -> str:
        """What the command prints; unless `verbose`, cut to fit one screen."""
        return self._texts[bool(verbose)]

    def report(self) -> str:
        """The self-contained HTML page of the command's `--report`."""
        return self._rendered("html")

    def _repr_html_(self) -> str | None:
        try:
            page = self.report()
        except ValueError:
            return None
        # A frame keeps the page's styles from the notebook's.
        return (
            f'<iframe sandbox title="Symmetry report" srcdoc="{html.escape(page)}" '
            f'style="width:100%;height:{_REPORT_HEIGHT}px;border:0"></iframe>'
        )

    def __repr__(self) -> str:
        return self.text()

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._facts:
            raise AttributeError(f"{type(self).__name__} has no attribute {name!r}")
        return copy.deepcopy(self._facts[name])

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._facts})
