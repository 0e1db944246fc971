"""References as the rows of a spreadsheet.

The columns are `text`, the record's variables under their CSL names, `year`, `arXiv` and
`confidence`, then up to 2,000 of the input's; one that has the name of ours gains ` (input)`. Names
are parted by semicolons. XLSX cuts a cell at 32,767 characters.
"""
