"""FLUX-CiM bases and SciELO automata in a project: adding, debugging, and helping the editor."""
