"""The pages of the editor. Its work is done in the browser, through the API."""
