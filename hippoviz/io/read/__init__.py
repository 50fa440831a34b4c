"""Reading a graph file. Start with `graph_file.read_graph`. A new format goes in `formats/`.
`path_file.read_paths` gives a file's paths as a stream, and `data_frame` reads a pandas table.

A file is opened as a `Document` of text. Its format's reader makes a `Draft` of that, and the
draft becomes a `Graph`. Each step adds a sentence to `notes` for what it guessed or left out.
"""
