"""Exports of Scopus, Web of Science and Dimensions: works, each with the references it cites."""
