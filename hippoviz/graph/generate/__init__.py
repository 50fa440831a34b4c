"""Graphs that need no file. `generators` lists them, each with its settings."""
