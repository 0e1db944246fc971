"""The data and its services. From the top: references, documents, projects, accounts."""
