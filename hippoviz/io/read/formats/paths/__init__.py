"""Recorded paths: a line each, a table of visits, Infomap's `*paths`, and an animal's track.

Each reader returns a `Draft` whose edges are the paths' steps, which `steps.path_draft` makes.
"""
