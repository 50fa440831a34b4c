"""A run: a learner on a graph, with the timeline of commands that changed either of them.

Start with `timeline`. It takes `commands`, moves a `state` on, and gives out an immutable `frame`.
`following` is the state of a run through time.
A new edit is listed in `commands`. `explain/` and `what_if/` are built on the timeline.
"""
