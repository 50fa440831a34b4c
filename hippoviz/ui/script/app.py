"""What the `hippoviz` command runs. Streamlit finds its settings in the folder beside this."""

import streamlit as st

from hippoviz.ui.server.routes import routes
from hippoviz.ui.server.startup import PAGE_SCRIPT, lifespan

app = st.App(PAGE_SCRIPT, routes=routes(), lifespan=lifespan)
