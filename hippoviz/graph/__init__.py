"""Graphs, and what is done to them without a learner. Start with the type itself, in `graph`.

`generate/` makes graphs, `edit/` changes them and `layout/` gives them coordinates. Those share
`wiring` for random edges and `partition` for communities. `convert` takes other libraries' graphs.
"""
