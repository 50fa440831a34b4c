"""Where to draw each node. Start with `positions.laid_out`.

`packing` places whole groups, `stress` draws a graph by its distances, and both use `geometry`.
"""
