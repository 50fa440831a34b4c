"""Graphs that need no file. Start with the table in `generators`, where a new one is listed too.

The page's menu, its widgets and its links follow that table.
"""
