"""`Hippocluster.update`: following a change at the cost of the change, and not of the graph.

`change` checks what was asked for, `live_graph` makes it in place, and `updater` brings the
clusters up to date, by a `replay` of walks and a review of the region around it.
"""
