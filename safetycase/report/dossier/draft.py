"""The dossier's page, whose plots may still be being drawn."""

from safetycase.model.dossier import Colours
from safetycase.model.frozen import frozen
from safetycase.report.dossier.plotting import Plots


@frozen
class Draft:
    page: str
    plots: Plots
    colours: Colours
    own_look: bool  # the project replaces a template or the style sheet

    def html(self) -> str:
        return self.plots.filled(self.page)
