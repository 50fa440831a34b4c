"""The panels that Streamlit draws: the sidebar's tabs, the list of lessons and the lab's tabs.

learner.py is a plain example, and widgets.py has what they share. To add a tab to the sidebar,
write a function that takes the `Explorer`, and list it in pages/explore.py. The panels beside the
graph change with every frame, so the stage draws them instead, from views/panels.
"""
