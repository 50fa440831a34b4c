"""Functions from a run's frame to the JSON that the stage draws. None of them changes the run.

Start at payload.py, which gathers the parts; stage/types.d.ts has their shapes. The panels that
are made of text and buttons are in panels/.
"""
