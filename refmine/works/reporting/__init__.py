"""What a set of documents cites: tables of figures, and networks for other programs."""
