"""The list printed in a CSL style, as text, HTML or a Word document."""
