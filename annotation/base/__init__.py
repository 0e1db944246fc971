"""What every app stands on: jobs, stored files, the audit trail, logs and paging. No pages."""
