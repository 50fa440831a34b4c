"""Files in and out. `read/` reads graphs, `runs/` saves and loads runs, and `export/` makes
pictures and tables. `source/` turns a file's bytes into text, for the readers.
"""
