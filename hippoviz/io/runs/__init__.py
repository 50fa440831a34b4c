"""Saving a run and opening it again, and the script that repeats it. Start with `run_file`.

A new stored value goes in `run_file`, and the check that it must pass on loading in `run_checks`.
"""
