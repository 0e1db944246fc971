"""The routes of documents: the documents themselves, their sources, and their lists."""
