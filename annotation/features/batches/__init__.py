"""Parse a large file in the background, and keep the result for its owner to fetch."""
