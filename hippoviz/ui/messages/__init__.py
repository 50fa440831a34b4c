"""The messages that the stage sends when a person clicks: what each may hold, and what it does.

Start at `HANDLERS` in handlers.py. A new control needs an entry there, with a check for each field.
"""
