"""Versions of the tool and of the files that users keep."""

VERSION = "0.1.0"
PROJECT_FORMAT = 1
RESULTS_FORMAT = 1
