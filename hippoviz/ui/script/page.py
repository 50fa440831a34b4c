"""The script that Streamlit runs for each tab, and again whenever a widget is used."""

from hippoviz.ui.app import main

main()
