"""Saving a run and opening it again, and the script that repeats it."""
