"""Reads a command line that is plainly right. Typer, which is slow to load, gets every other one."""

import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import get_origin

from safetycase.cli.declared import Argument, Option, Parameter, UsageError, parameters_of


class _NotPlainError(Exception):
    pass


def plain_values(command: Callable[..., None], words: Sequence[str]) -> dict[str, object] | None:
    """The values that typer would give the command's parameters, or None where that is not certain."""
    parameters = list(parameters_of(command))
    try:
        texts = _texts(parameters, iter(words))
        return {each.name: _checked(each, _value(each, texts[each.name])) for each in parameters}
    except (_NotPlainError, UsageError):
        return None


def _texts(parameters: Sequence[Parameter], words: Iterator[str]) -> dict[str, list[str]]:
    """What is written for each parameter."""
    texts: dict[str, list[str]] = {each.name: [] for each in parameters}
    arguments = [each for each in parameters if isinstance(each.declared, Argument)]
    options = {
        flag: each
        for each in parameters
        if isinstance(each.declared, Option)
        for flag in each.declared.flags or [f"--{each.name.replace('_', '-')}"]
    }
    for word in words:
        if option := options.get(word):
            texts[option.name].append(word if option.kind is bool else _text(next(words, "")))
        elif arguments:
            argument = arguments[0] if _is_list(arguments[0]) else arguments.pop(0)
            texts[argument.name].append(_text(word))
        else:
            raise _NotPlainError
    return texts


def _text(word: str) -> str:
    if not word or word.startswith("-") or not word.isprintable():
        raise _NotPlainError
    if os.name == "nt" and any(each in word for each in "*?[~%$"):  # typer does the shell's work there
        raise _NotPlainError
    return word


def _is_list(parameter: Parameter) -> bool:
    return get_origin(parameter.kind) is list


def _value(parameter: Parameter, texts: list[str]) -> object:
    kind = parameter.kind
    if not texts and not parameter.required:
        return parameter.default
    if texts and parameter.declared.settings.keys() <= {"help", "metavar"}:
        if kind is bool:
            return True
        if kind in (str, str | None):
            return texts[-1]
        if kind == list[str] | None:
            return texts
        if kind in (Path, Path | None):
            return _path(texts[-1])
        if kind == list[Path]:
            return [_path(each) for each in texts]
    raise _NotPlainError


def _path(text: str) -> Path:
    if os.path.exists(text) and not os.access(text, os.R_OK):
        raise _NotPlainError
    return Path(text)


def _checked(parameter: Parameter, value: object) -> object:
    return parameter.declared.callback(value) if parameter.declared.callback else value
