"""One module for each file format. Start with `registry`, which lists them all.

To add a format, write its reader in a new module here, and give it an entry in `registry.FORMATS`.
`gexf` is a short example of a format with its own syntax, and `konect` of one that is a table.
"""
