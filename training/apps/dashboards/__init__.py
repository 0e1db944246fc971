"""How well each model does on each test set, and the references behind every figure."""
