"""Folder, YAML and BOM files become the model."""
