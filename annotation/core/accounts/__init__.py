"""People: signing in, passwords, API tokens and the site admins' management of users."""
