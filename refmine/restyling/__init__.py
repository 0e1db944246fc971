"""Records printed as a list in a CSL style, by citeproc-py."""
