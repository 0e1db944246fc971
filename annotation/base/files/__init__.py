"""Stored files: keeping them with their rows, and in the database where workers share no disk."""
