"""What all readers share. Start with `draft`, which has a reader's options and its result.

A new usual name for a column goes in `headings`, and a new way to write a number in `numbers`
and a date in `dates`.
"""
