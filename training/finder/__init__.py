"""Training the finder, on real documents and on documents laid out from real references.

Every document is first a list of `Block`s. It is then set as pages, typed as text, or written as a
PDF, DOCX or HTML file and read back, which gives lines whose roles are known.
"""
