"""Pictures of a run: PNG, SVG and GIF.

Start at picture.py, which turns a frame into shapes. raster.py and vector.py draw those shapes, so
whatever is added to a `Picture` appears in every format. analysis/colours.py decides the colours.
"""
