"""The HTML dossier becomes a PDF."""

import contextlib
import io
from pathlib import Path
from typing import Any

import matplotlib

_INSTALL = """WeasyPrint cannot load the Pango library. Install it:
  Debian, Ubuntu:  sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0
  Fedora:          sudo dnf install pango
  macOS:           brew install pango
  Windows:         install MSYS2, run 'pacman -S mingw-w64-x86_64-pango' in it, and set
                   WEASYPRINT_DLL_DIRECTORIES to C:\\msys64\\mingw64\\bin"""

# matplotlib ships these, so the pages are the same on every machine.
_FONTS = (
    ("Dossier Sans", "normal", "DejaVuSans.ttf"),
    ("Dossier Sans", "bold", "DejaVuSans-Bold.ttf"),
    ("Dossier Mono", "normal", "DejaVuSansMono.ttf"),
)


class MissingLibraryError(Exception):
    pass


def render(page: str) -> bytes:
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # it prints advice of its own on failure
            import weasyprint
            from weasyprint.text.fonts import FontConfiguration
    except (OSError, ImportError) as error:
        raise MissingLibraryError(_INSTALL) from error
    fonts = FontConfiguration()
    fetcher = _fetcher(weasyprint)
    faces = "".join(
        f'@font-face {{ font-family: "{family}"; font-weight: {weight}; src: url("font:{file}"); }}'
        for family, weight, file in _FONTS
    )
    sheet = weasyprint.CSS(string=faces, font_config=fonts, url_fetcher=fetcher)
    document = weasyprint.HTML(string=page, url_fetcher=fetcher)
    return bytes(document.write_pdf(stylesheets=[sheet], font_config=fonts))


def _fetcher(weasyprint: Any) -> Any:
    """Serves the page's own data: URLs and the fonts above, and reads nothing else."""
    folder = Path(matplotlib.get_data_path(), "fonts", "ttf")
    fonts = {f"font:{file}": folder / file for _, _, file in _FONTS}

    class Fetcher(weasyprint.URLFetcher):  # type: ignore[misc]
        def fetch(self, url: str, headers: Any = None) -> Any:
            if url in fonts:
                return weasyprint.urls.URLFetcherResponse(url, fonts[url].read_bytes())
            return super().fetch(url, headers)

    return Fetcher(allowed_protocols={"data"})
