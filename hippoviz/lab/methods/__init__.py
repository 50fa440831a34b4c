"""The clustering methods that the lab compares. Start with `method`, their common interface.

A new one is a function that returns a `Clustering`, listed in `catalogue`. The race then runs it.
"""
