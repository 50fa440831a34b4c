"""Edits: pure functions from a graph to a changed graph."""
