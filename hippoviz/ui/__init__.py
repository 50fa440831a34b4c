"""The app. It is the only part of hippoviz that imports streamlit, plotly or pyvis.

Streamlit draws the pages and the sidebar: start at app.py, then pages/ and panels/. The live view,
called the stage, is the JavaScript in stage/. A click on it comes through server/ to messages/,
which changes state/. views/ then describes the next frame. analysis/colours.py colours the nodes.
"""
