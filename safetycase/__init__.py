"""Safety evidence for railway signalling equipment, from a folder of plain files."""

from safetycase.api import PdfUnavailableError, Results, UnitRate, assess, build, predict
from safetycase.model.problems import InputError, Problem
from safetycase.model.version import VERSION

__version__ = VERSION
__all__ = [
    "InputError",
    "PdfUnavailableError",
    "Problem",
    "Results",
    "UnitRate",
    "assess",
    "build",
    "predict",
]
