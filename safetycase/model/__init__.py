"""Frozen records of a project, quantities, source locations and problems."""
