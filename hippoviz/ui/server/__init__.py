"""What we add to Streamlit's server: the stage's socket, its static files, and start-up."""
