"""Reads the cases, which are YAML files in cases/.

An entry has a `name`, the route to `run` it by, what is `given` to that, the figures to `expect` by their
paths in its result, and their `tolerance`: a per cent, an absolute amount, or `digits` for half a unit of the
last digit that is written. A figure may be a mapping with its `value` and any of its own `tolerance`, the
`formula` that gives it, and the reason why it `differs`, with the value that must come out `instead`.
With `rows`, a table with | between its cells, the entry stands once for each row, with the cells in place of
each $column. A key whose value is then blank is left out.
"""

from collections.abc import Iterator, Mapping
from importlib import resources
from string import Template
from typing import Any

import yaml

from safetycase.model.frozen import frozen

_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)  # as text: the digits written set the tolerance


@frozen
class Expectation:
    figure: str
    value: str
    tolerance: str
    formula: str | None = None
    differs: str | None = None
    instead: str | None = None


@frozen
class Case:
    name: str
    run: str
    given: Mapping[str, Any]
    expectations: tuple[Expectation, ...]


def cases_of(source: str) -> list[Case]:
    text = resources.files(__package__).joinpath("cases", f"{source}.yaml").read_text("utf-8")
    return [_case(each) for entry in yaml.load(text, _LOADER) for each in _for_each_row(entry)]


def _for_each_row(entry: dict[str, Any]) -> Iterator[dict[str, Any]]:
    if "rows" not in entry:
        yield entry
        return
    header, *rows = ([cell.strip() for cell in line.split("|")] for line in entry.pop("rows").splitlines())
    for row in rows:
        cells = [*row, *[""] * (len(header) - len(row))]
        yield _filled(entry, dict(zip(header, cells, strict=True)))


def _filled(node: Any, cells: Mapping[str, str]) -> Any:
    if isinstance(node, str):
        return Template(node).substitute(cells).strip() if "$" in node else node
    if isinstance(node, list):
        return [_filled(each, cells) for each in node]
    pairs = ((_filled(key, cells), _filled(each, cells)) for key, each in node.items())
    return {key: each for key, each in pairs if key and each != ""}


def _case(entry: Mapping[str, Any]) -> Case:
    figures = {
        path: each if isinstance(each, dict) else {"value": each} for path, each in entry["expect"].items()
    }
    expectations = tuple(
        Expectation(path, **{"tolerance": entry["tolerance"], **each})
        for path, each in figures.items()
        if "value" in each
    )
    return Case(" ".join(entry["name"].split()), entry["run"], entry.get("given", {}), expectations)
