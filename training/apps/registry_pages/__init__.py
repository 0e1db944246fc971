"""The pages and routes of the registry, which show evaluations beside each version."""
