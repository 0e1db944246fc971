"""Tell other programs what happens in a project, as Standard Webhooks has it."""
