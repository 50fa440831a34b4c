import subprocess
import sys

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from tests.browser.driver import ROOT


@pytest.mark.parametrize("tab", ["Graph", "Learner", "Change", "Export"])
def test_the_page_runs_with_no_browser_and_every_control_has_help(tab):
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.session_state["tab"] = tab
    app.run()
    assert not app.exception
    controls = [*app.selectbox, *app.select_slider, *app.number_input, *app.toggle]
    assert bool(controls) == (tab != "Change")
    assert all(control.help for control in controls)


def test_a_widget_that_falls_back_on_its_default_still_shows_the_runs_setting():
    app = AppTest.from_file(ROOT / "app.py", default_timeout=120)
    app.query_params.update(graph="caves", k="5")
    app.session_state["tab"] = "Learner"
    app.run()
    assert [field.proto.default for field in app.number_input] == [5]
    assert len(app.select_slider) == 3
    for slider in app.select_slider:
        defaults = [float(slider.options[int(place)]) for place in slider.proto.default]
        assert defaults == pytest.approx(np.atleast_1d(slider.value), rel=1e-5)


def test_the_first_page_loads_none_of_the_slow_libraries_and_they_can_be_had_later():
    program = f"""
import gc, sys
from streamlit.testing.v1 import AppTest
assert not AppTest.from_file({str(ROOT / "app.py")!r}, default_timeout=120).run().exception
assert not {{"networkx", "sklearn"}} & set(sys.modules) and gc.isenabled()
import networkx, sklearn
"""
    subprocess.run([sys.executable, "-c", program], check=True)
