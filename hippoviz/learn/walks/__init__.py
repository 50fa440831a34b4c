"""Steps 1 and 3 of Algorithm 1: sampling walks, and turning each into a unit vector.

Start with `sampling`. A new kind of walk goes in `kinds`.
"""
