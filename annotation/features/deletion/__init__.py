"""Delete a document or a project: hide it at once, and remove it in a job."""
