"""GROBID's reference routes, for the programs that already speak to GROBID."""
