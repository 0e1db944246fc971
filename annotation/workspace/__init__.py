"""The pages and routes of a project, which draw on several apps."""
