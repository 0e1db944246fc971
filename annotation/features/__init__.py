"""What is done with the data. They stand side by side, and none imports another."""
