"""The files and pasted texts that references came from."""
