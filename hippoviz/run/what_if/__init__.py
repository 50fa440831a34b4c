"""Experiments on a run: a `fork` to compare it with, `layers` of such forks, and `scenarios`.

A new demo is an entry in the table of `scenarios`.
"""
