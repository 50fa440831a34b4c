"""A tab's run, and how it is being watched. Nothing here imports Streamlit.

Start at explorer.py. A new choice of what to show, which leaves the run as it is, becomes a field
of `ViewState` in view_state.py.
"""
