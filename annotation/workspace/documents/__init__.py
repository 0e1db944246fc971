"""The pages and routes of a project's documents."""
