"""Training the network that finds the citations in a note's prose."""
