"""Start the explorer with `streamlit run app.py`."""

import streamlit as st

from hippoviz.ui.server.routes import routes
from hippoviz.ui.server.startup import PAGE_SCRIPT, lifespan

app = st.App(PAGE_SCRIPT, routes=routes(), lifespan=lifespan)
