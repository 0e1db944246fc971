"""How far a project is, how fast people work and how well they agree."""
