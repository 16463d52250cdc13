"""Work that other cores do while this process goes on. Where they cannot, it is done when it is asked for."""

import os
import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from safetycase.model import progress

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")


@contextmanager
def in_background(works: Sequence[Callable[[], T]]) -> Iterator[list[Callable[[], T]]]:
    """Gives for each work a call that waits for its result. Leaving the block ends the processes."""
    # Only a fork shares the solved blocks, and only on Linux do the libraries bear one.
    with ExitStack() as processes:
        yield [_started(each, processes) if sys.platform == "linux" else each for each in works]


def _started(work: Callable[[], T], processes: ExitStack) -> Callable[[], T]:
    import multiprocessing

    if multiprocessing.current_process().daemon:  # it may have no children
        return work
    try:
        ours, theirs = multiprocessing.Pipe(duplex=False)
        processes.enter_context(ours)
        with theirs:
            process = multiprocessing.get_context("fork").Process(target=_answer, args=(work, ours, theirs))
            process.start()
    except OSError:
        return work
    processes.callback(process.join)
    processes.callback(process.kill)
    return partial(_awaited, work, ours)


def _answer(work: Callable[[], T], parents: "Connection", own: "Connection") -> None:
    parents.close()  # or it would wait for ever to be heard by a parent that was killed
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.nice(2)  # the parent has the most to do
    # What fails here fails again in the parent, and is reported there.
    with suppress(Exception), progress.listening(lambda _: None):
        own.send(work())


def _awaited(work: Callable[[], T], connection: "Connection") -> T:
    try:
        result: T = connection.recv()
    except (EOFError, OSError):
        return work()
    return result
