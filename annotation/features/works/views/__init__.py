"""A project's Works tab, and the admins' page of sources."""
