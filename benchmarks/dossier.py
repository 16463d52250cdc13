"""Times `build` as a whole process, each ratio side by side: python -m benchmarks.dossier

The plain table alone takes some minutes.
"""

import re
import tempfile
from pathlib import Path

import pypdf

from benchmarks.timing import ROOT, Cost, python, safetycase, show, show_growth

PARTS = 5_000

_PROJECT = """format: 1
project: {title: Many parts}
conditions: {service_life: 20 years}
units: {board: {bom: board.csv}}
blocks: {board: {structure: 1oo1, channel: board}}
functions: {work: {blocks: board}}
"""
_PLAIN_STYLE = "@page { margin: 2cm } table { font: 7pt sans-serif; width: 100%; table-layout: fixed }"


def many_parts(folder: Path, count: int) -> Path:
    """No two have the same value or stress."""
    rows = ["Reference,Value,family,stress"]
    for number in range(1, count + 1):
        letter, unit, family = (("R", "R", "resistor"), ("C", "pF", "capacitor"))[number % 2]
        rows.append(f"{letter}{number},{100 + number}{unit},{family},{0.1 + 0.5 * number / count:.6f}")
    folder.mkdir()
    (folder / "project.yaml").write_text(_PROJECT, "utf-8")
    (folder / "board.csv").write_text("\n".join(rows), "utf-8")
    return folder


def plain_table(out: Path) -> Cost:
    """The rows of the dossier's longest table, with nothing but their text, and no other page."""
    table = max(re.findall(r"(?s)<table.*?</table>", (out / "report.html").read_text("utf-8")), key=len)
    bare = re.sub(r"</?(div|span|sub|b|a)\b[^>]*>| class=\"[^\"]*\"", "", table)
    page = out / "plain.html"
    page.write_text(f'<meta charset="utf-8"><style>{_PLAIN_STYLE}</style>{bare}', "utf-8")
    return python("-m", "weasyprint", page, out / "plain.pdf", runs=1)


def printed_parts(out: Path) -> int:
    text = " ".join(page.extract_text() for page in pypdf.PdfReader(out / "report.pdf").pages)
    return len(set(re.findall(r"\b\d+\s+([RC]\d+)\s+\d+(?:R|pF)\b", text)))


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch, out = Path(name), Path(name, "out")
        show("build projects/interlocking", safetycase("build", ROOT / "projects/interlocking", "-o", out))
        few, many = (
            safetycase("build", many_parts(scratch / str(count), count), "-o", out, runs=1)
            for count in (PARTS // 10, PARTS)
        )
        show(f"a dossier of {PARTS:,} parts, of which {printed_parts(out):,} are printed", many)
        show_growth("parts", few, many)
        show("the same rows in a plain WeasyPrint table", plain := plain_table(out))
        print(f"  the dossier is {plain.seconds / many.seconds:.1f} times as fast")


if __name__ == "__main__":
    main()
