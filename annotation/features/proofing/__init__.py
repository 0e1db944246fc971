"""Compare a list with its source: show the source, mend the list, and take a revised file."""
