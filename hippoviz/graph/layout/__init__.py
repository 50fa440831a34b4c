"""Where to draw each node, from the edges alone. `positions.laid_out` is the way in."""
