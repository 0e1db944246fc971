"""Frozen sets of labelled references, to train on and to test with."""
