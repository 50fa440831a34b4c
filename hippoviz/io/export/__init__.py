"""The files that a run can be exported as: tables, graph files, pictures and an animation.

Start at catalogue.py, which lists them. To add one, write a function from a `Timeline` to bytes,
and give it an entry there. The explorer's Export panel offers every entry.
"""
