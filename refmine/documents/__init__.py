"""Bytes to lines of text, and lines to the entries of a list of references."""
