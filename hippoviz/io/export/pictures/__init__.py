"""Pictures of a run: PNG, SVG and GIF."""
