"""The pages and routes of the audit log."""
