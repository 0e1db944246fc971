"""The list of a project's references, and the API that the editor works through."""
