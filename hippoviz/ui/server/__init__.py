"""What we add to Streamlit's server: the stage's socket, its static files, and start-up.

Start at stage_socket.py, which hands each request to `TabSession.answer`. Routes go in routes.py.
"""
