"""Plots, HTML, PDF, workbook and terminal output."""
