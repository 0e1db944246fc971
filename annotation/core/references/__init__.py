"""The references of projects: annotation, review, the queue and the list."""
