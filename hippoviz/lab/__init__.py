"""The lab: studies made of many runs. Start with `trials`; a trial is one run, described as data.

A study (`race`, `sweep`, `stability`, `paper/`) lists its trials, and `runner` has `workers` carry
them out. A new study is a class like `Stability`, and a new clustering method goes in `methods/`.
"""
