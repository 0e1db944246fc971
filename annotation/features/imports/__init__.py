"""Import files and pasted text into a project."""
