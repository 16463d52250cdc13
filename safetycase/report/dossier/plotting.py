"""The plots take a quarter of a build, so a second process draws them while the pages are laid out."""

import gc
import os
import pickle
import re
import subprocess
import sys
from concurrent.futures import Future, ThreadPoolExecutor
from importlib import import_module
from typing import Any

from safetycase.model.dossier import Colours
from safetycase.model.frozen import frozen
from safetycase.model.language import current_language, speaking
from safetycase.report.dossier.pictures import SVG, data_url, recoloured

WIDTH = 6.85 * 72  # points
PLOT = re.compile(r'src="plot:(\d+)"')  # users' text cannot hold it, since its quotes are escaped
_WORTH_A_PROCESS = 10  # plots: its start costs as much as these


@frozen
class Plot:
    """The function is named and not held, so that only the process that draws loads the plot library."""

    function: str  # in safetycase.report. It takes the arguments and the height, and returns SVG.
    arguments: tuple[Any, ...]
    height: float  # inches

    def svg(self) -> bytes:
        module, name = self.function.split(".")
        draw = getattr(import_module(f"safetycase.report.{module}"), name)
        return bytes(draw(*self.arguments, height=self.height))


class Plots:
    def __init__(self, colours: Colours, at_once: bool) -> None:
        self._colours, self._at_once, self._language = colours, at_once, current_language()
        self._plots: list[Plot] = []
        self._elsewhere: Future[list[bytes]] | None = None
        self._drawn: list[bytes] = []

    def add(self, plot: Plot) -> str:
        """The address of its image. Unless that is drawn at once, filled() puts it there."""
        if self._at_once:
            return data_url(SVG, self._recoloured(plot.svg()))
        self._plots.append(plot)
        return f"plot:{len(self._plots) - 1}"

    def start(self) -> None:
        if len(self._plots) >= _WORTH_A_PROCESS and (os.cpu_count() or 1) > 1:
            waiter = ThreadPoolExecutor(1)
            self._elsewhere = waiter.submit(_drawn_elsewhere, pickle.dumps((self._language, self._plots)))
            waiter.shutdown(wait=False)

    def height(self, number: int) -> float:
        return self._plots[number].height * 72

    def svg(self, number: int) -> bytes:
        if not self._drawn:
            elsewhere = self._elsewhere and self._elsewhere.result()
            self._drawn = list(map(self._recoloured, elsewhere or _drawn(self._language, self._plots)))
        return self._drawn[number]

    def filled(self, page: str) -> str:
        return PLOT.sub(lambda found: f'src="{data_url(SVG, self.svg(int(found[1])))}"', page)

    def _recoloured(self, svg: bytes) -> bytes:
        return recoloured(svg.decode(), self._colours).encode()


def _drawn(language: str, plots: list[Plot]) -> list[bytes]:
    with speaking(language):
        return [each.svg() for each in plots]


def _drawn_elsewhere(order: bytes) -> list[bytes]:
    """Nothing, if that fails. multiprocessing would run the caller's own script again on some systems."""
    command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path), "OPENBLAS_NUM_THREADS": "1"}
    try:
        done = subprocess.run(command, input=order, capture_output=True, check=True, env=environment)
        return list(pickle.loads(done.stdout))
    except (OSError, subprocess.CalledProcessError, pickle.UnpicklingError, EOFError):
        return []


def serve() -> None:
    """The second process."""
    gc.disable()  # a short life, and the search for cycles would take a fifth of it
    sys.stdout.buffer.write(pickle.dumps(_drawn(*pickle.loads(sys.stdin.buffer.read()))))
    sys.stdout.buffer.flush()
    os._exit(0)  # tidying up would keep the build waiting
