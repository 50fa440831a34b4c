from playwright.sync_api import expect


def in_lab(new_app, tab, path="?graph=caves"):
    app = new_app(path)
    app.follow("Lab")
    app.tab(tab)
    return app


def wait_until_done(app):
    expect(app.button("Cancel")).to_be_visible()
    expect(app.button("Cancel")).to_be_hidden(timeout=120_000)


def test_the_race_gives_a_table_and_pictures_and_stability_its_nodes(new_app):
    app = in_lab(new_app, "Race")
    app.press("Race them")
    wait_until_done(app)
    expect(app.page.get_by_role("row", name="Leiden")).to_contain_text("1.000")
    methods = app.page.get_by_role("row").count() - 1
    expect(app.page.get_by_test_id("stImage")).to_have_count(methods + 1)
    app.tab("Stability")
    app.press("Compare seeds")
    expect(app.page.get_by_text("In 20 runs")).to_be_visible()


def test_a_click_on_a_sweeps_dot_opens_that_run_and_the_lab_keeps_its_tab(new_app):
    app = in_lab(new_app, "Sweep")
    app.press("Sweep")
    wait_until_done(app)
    expect(app.page.get_by_text("Modularity is highest at k = 8")).to_be_visible()
    dot = app.page.locator(".scatterlayer .trace").last.locator(".point").last.bounding_box()
    app.page.mouse.move(dot["x"] + 4, dot["y"] + 4)
    told = app.page.locator(".hovertext").text_content()
    app.page.mouse.click(dot["x"] + 4, dot["y"] + 4)
    app.until(lambda: app.stage.count() and app.batch)
    assert told.startswith("k 2,")
    help = app.page.locator(".hv-figures > div", has_text="Agreement").get_attribute("title")
    assert abs(float(help.split("NMI, is ")[1][:4]) - float(told.split(": ")[1])) < 0.006
    expect(app.page.locator(".hv-cell")).to_have_count(2)
    app.follow("Lab")
    expect(app.page.get_by_role("tab", name="Sweep", selected=True)).to_be_visible()
    expect(app.page.get_by_text("Modularity is highest at k = 8")).to_be_visible()
    app.tab("Race")
    told = "k = 2, which is only the explorer's current k. The ground truth has 8."
    expect(app.page.get_by_text(told)).to_be_visible()


def test_the_papers_experiments_show_partial_results_leave_the_page_usable_and_cancel(new_app):
    app = in_lab(new_app, "The paper")
    app.press("Run the experiments")
    wait_until_done(app)
    expect(app.page.locator(".js-plotly-plot")).to_have_count(5)
    expect(app.page.locator(".hv-verdict")).to_have_count(11)
    expect(app.page.get_by_text("in this small sample")).to_have_count(11)
    app.page.get_by_text("Full:").click()
    app.press("Run the experiments")
    expect(app.page.get_by_text("trials done")).to_be_visible()
    app.follow("Explore")
    app.press("Step")
    app.expect(batch=1)
    app.follow("Lab")
    app.press("Cancel")
    expect(app.page.get_by_text("Cancelled after")).to_be_visible()
