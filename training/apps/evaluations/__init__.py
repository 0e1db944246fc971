"""Score a version on a test set, and compare a candidate with the model in use."""
