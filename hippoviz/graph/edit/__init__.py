"""Edits: pure functions from a graph to a changed graph. Start with `edits`.

A new edit goes there, or in `regroup` if it changes the communities. It is built from the array
operations in `splice`, and becomes a command of a run once it is listed in run/commands.py.
"""
