"""Training, from a page or the API."""
