"""The panels that the stage draws from trees: the tabs beside the graph, and the Change panel.

inspect.py is a plain example. To add a tab, write a module with `panel(explorer)`, give it a title
in `PANELS` (state/view_state.py), and list the function in views/payload.py.
"""
