"""The weight matrix W, and steps 2 and 4 to 9 of Algorithm 1, which read or change it.

Start with `matrix`. The head of `updates` says how W is stored.
"""
