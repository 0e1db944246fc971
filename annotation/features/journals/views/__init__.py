"""The pages: catalogues for site admins, and a project's Journals tab."""
