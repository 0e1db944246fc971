"""The export of a project."""
