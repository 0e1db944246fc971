"""Catalogues of journals, and the links from a project's references to them."""
