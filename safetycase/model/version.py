"""Versions of the tool and of the files that users keep."""

VERSION = "0.3.0"
DATA_VERSION = 1  # of the coefficients, default shares and limits; it rises when one of them changes
PROJECT_FORMAT = 1
RESULTS_FORMAT = 1
