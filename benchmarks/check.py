"""Times `check projects/interlocking` as a whole process: python -m benchmarks.check"""

from benchmarks.timing import ROOT, python, safetycase, show, yardstick

_LIBRARIES = "import numpy, yaml"


def main() -> None:
    y = yardstick()
    show("check projects/interlocking", safetycase("check", ROOT / "projects/interlocking", runs=5), y)
    show("importing its libraries alone", python("-c", _LIBRARIES, runs=5), y)


if __name__ == "__main__":
    main()
