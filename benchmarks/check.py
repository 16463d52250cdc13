"""Times `check projects/interlocking` as a whole process: python -m benchmarks.check"""

from benchmarks.timing import ROOT, python, safetycase, show

_LIBRARIES = "import numpy, yaml"


def main() -> None:
    show("check projects/interlocking", safetycase("check", ROOT / "projects/interlocking", runs=9))
    show("importing its libraries alone", python("-c", _LIBRARIES, runs=5))


if __name__ == "__main__":
    main()
