"""The API of catalogues and links."""
