import subprocess
import sys

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from hippoviz.ui.server.startup import PAGE_SCRIPT


@pytest.mark.parametrize("tab", ["Graph", "Learner", "Change", "Export"])
def test_the_page_runs_with_no_browser_and_every_control_has_help(tab):
    app = AppTest.from_file(PAGE_SCRIPT, default_timeout=120)
    app.session_state["tab"] = tab
    app.run()
    assert not app.exception
    controls = [*app.selectbox, *app.select_slider, *app.number_input, *app.toggle]
    assert bool(controls) == (tab != "Change")
    assert all(control.help for control in controls)


def test_a_widget_that_falls_back_on_its_default_still_shows_the_runs_setting():
    app = AppTest.from_file(PAGE_SCRIPT, default_timeout=120)
    app.query_params.update(graph="caves", k="5")
    app.session_state["tab"] = "Learner"
    app.session_state["More settings"] = True
    app.run()
    assert app.number_input[0].proto.default == 5
    assert len(app.select_slider) == 1
    for slider in app.select_slider:
        defaults = [float(slider.options[int(place)]) for place in slider.proto.default]
        assert defaults == pytest.approx(np.atleast_1d(slider.value), rel=1e-5)


def test_the_first_page_loads_none_of_the_slow_libraries():
    program = f"""
import sys
from streamlit.testing.v1 import AppTest
assert not AppTest.from_file({str(PAGE_SCRIPT)!r}, default_timeout=120).run().exception
assert not {{"networkit", "networkx", "sklearn"}} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", program], check=True)
