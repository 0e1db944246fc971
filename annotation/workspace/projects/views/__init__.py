"""The pages of a project and of its team."""
