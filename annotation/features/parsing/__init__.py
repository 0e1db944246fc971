"""Parsing without storing anything: the paste page and the parse API."""
