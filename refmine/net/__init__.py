"""The guarded HTTP client: addresses are checked, and replies are limited in size and time."""
