"""A tab's run, and how it is being watched. Nothing here imports Streamlit."""
