"""Markov chains of voting structures, and their solution."""
