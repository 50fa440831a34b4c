"""The piece `paths`, with which `partial_fit` learns from whole paths and not only their steps.

Start with `learning`. `observed_paths` is what is remembered, and `markov_test` decides its use.
"""
