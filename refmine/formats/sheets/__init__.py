"""References as the rows of a spreadsheet.

The columns are `text`, the record's variables under their CSL names, `year`, `arXiv` and
`confidence`; then up to 2,000 of the input's, of which one that has the name of ours gains
` (input)`; then where the reference came from, and the rarer variables. Names are parted by
semicolons.
"""
