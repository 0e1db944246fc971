"""The audit log: who changed what, apart from the daily work on references."""
