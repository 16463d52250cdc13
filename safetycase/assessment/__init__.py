"""Runs the stages, and holds their results."""
