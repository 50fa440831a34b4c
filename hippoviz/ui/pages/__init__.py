"""The pages. Each module has a `page()` that lists its panels, and computes nothing.

Start at explore.py. A new page also needs its title in ui/page_links.py.
"""
