"""Backups: every table and stored file of a site, in one archive that suits either database.

The manifest (format 1) gives the release, its migrations, and each table's columns, row count and
last id. A table has one JSON array a row. Both ways stream, but pass every row through Python. An
archive from an earlier release is migrated after it is restored.
"""
