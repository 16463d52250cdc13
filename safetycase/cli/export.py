"""The command that prints a function's fault tree as Open-PSA XML."""

import sys
from typing import Annotated

from safetycase import api
from safetycase.cli.common import refusing
from safetycase.cli.declared import Argument, UsageError
from safetycase.cli.options import Folder, Root
from safetycase.model.problems import suggest
from safetycase.report import open_psa


def export(
    folder: Folder,
    function: Annotated[str, Argument(metavar="FUNCTION", help="A function with a fault tree.")],
    root: Root = None,
) -> None:
    """Print a function's fault tree as Open-PSA XML, with the probabilities of its worst year."""
    with refusing(folder):
        results = api.assess(folder, root=root)
    trees = {name: each.tree for name, each in results.functions.items() if each.tree}
    if function not in trees:
        raise UsageError(f"'{function}' is no function with a tree; {suggest(function, trees)}")
    if not results.functions[function].complete:
        raise UsageError(f"some parts of '{function}' have no rate, so its probabilities are too low")
    tree = trees[function]
    probabilities = {name: event.probability for name, event in tree.events.items()}
    titles = {name: event.title for name, event in tree.events.items() if event.title}
    sys.stdout.buffer.write(open_psa.render({function: tree.logic}, probabilities, titles))
