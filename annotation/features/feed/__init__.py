"""What has changed in a project since a cursor, deletions included."""
