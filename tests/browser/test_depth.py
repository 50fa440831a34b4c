import re

from playwright.sync_api import expect

CAVES = "?graph=caves"
FAST, FASTEST = 3, 4


def played(new_app, path=CAVES, batches=30, **options):
    app = new_app(path, **options)
    app.set_speed(FAST)
    app.play(batches)
    return app


def test_slow_motion_goes_through_the_steps_and_takes_a_persons_own_walk(new_app):
    app = played(new_app)
    batch = app.batch
    app.tab("Slow motion")
    lit = app.panel.locator("[aria-current=step]")
    for words in (
        "Sample",
        "Add newly",
        "unit vector",
        "At first",
        "winner",
        "Tune",
        "Normalise",
        "Prune",
        "Read out",
    ):
        expect(lit).to_contain_text(words)
        if words == "winner":
            winner = re.search(r"Neuron (\d+) responds most", app.panel.inner_text())[1]
            expect(app.panel.locator(".hv-bars .hv-chip").first).to_have_text(f"neuron {winner}")
            expect(app.page.locator(".hv-cell.hv-lit")).to_have_text(winner)
        app.expect(batch=batch)
        app.press("Next")
    app.expect(batch=batch + 1)

    app.press("Your own walk")
    point, _ = app.find_node()
    neuron = re.search(r"Neuron (\d+)", app.page.get_by_role("tooltip").inner_text())[1]
    app.page.mouse.click(*point)
    app.panel.locator(".hv-chips").nth(1).get_by_role("button").nth(3).click()
    expect(app.panel.locator(".hv-chips").first.get_by_role("button")).to_have_count(2)
    expect(app.panel).to_contain_text(f"Neuron {neuron} would win")


def test_a_node_and_its_neuron_tell_their_stories_and_light_up_together(new_app):
    app = played(new_app)
    app.find_node()
    expect(app.page.locator(".hv-fields .hv-lit")).to_have_count(1)
    expect(app.page.locator(".hv-band")).to_be_visible()
    app.find("17")
    for words in ("Node 17", "because its strongest weight", "none →", "won by"):
        expect(app.panel).to_contain_text(words)
    app.panel.locator(".hv-bars .hv-chip").first.click()
    expect(app.panel).to_contain_text("Strongest members")
    app.press("Select its nodes")
    assert app.selected == 12


def test_the_clusters_can_be_sorted_set_against_the_truth_and_mapped(new_app):
    app = played(new_app)
    app.tab("Clusters")
    show = app.panel.get_by_role("combobox", name="Show")
    expect(app.panel.locator(".hv-clusters li")).to_have_count(8)
    show.select_option("nodes")
    for first in ("0", "95"):
        app.press("Node")
        app.settle()
        expect(app.panel.locator("tbody td").first).to_have_text(first)
    show.select_option("truth")
    expect(app.panel.locator(".hv-matrix td", has_text="12")).to_have_count(8)
    show.select_option("map")
    expect(app.panel.locator("circle")).to_have_count(8)


def test_the_timeline_undo_and_redo_bring_back_exactly_what_was(new_app):
    app = played(new_app, batches=2)
    early, then = app.batch, app.pixels()
    app.play(4)
    before, edited_at = app.pixels(), app.batch
    app.tab("Change")
    app.press("Remove nodes")
    app.expect(nodes=86)
    after = app.pixels()
    app.play(4)
    app.page.get_by_role("slider", name="Timeline").fill(str(early))
    app.expect(batch=early, nodes=96)
    assert app.pixels() == then
    app.page.get_by_role("slider", name="Timeline").press("End")
    app.expect(nodes=86)
    app.press("Undo")
    app.expect(batch=edited_at, nodes=96)
    assert app.pixels() == before
    app.press("Redo")
    app.expect(nodes=86)
    assert app.pixels() == after


def test_a_fork_begins_the_same_and_then_goes_its_own_way(new_app):
    app = played(new_app, "", 5)
    app.tab("Compare")
    app.panel.get_by_role("combobox", name="Change").select_option("length")
    expect(app.panel.get_by_role("combobox", name="To")).to_have_value("20 to 75")
    app.press(f"Fork at batch {app.batch}")
    app.expect(panes=2)
    app.until(lambda: app.pixels(0) == app.pixels(1))
    app.play(20)
    assert app.pixels(0) != app.pixels(1)
    expect(app.page.locator(".hv-curves")).to_contain_text("Walks of 20 to 75")
    expect(app.page.locator(".hv-side .scatterlayer .trace")).to_have_count(2)
    app.press("End comparison")
    app.expect(panes=1)


def test_every_kind_of_edit_is_made_and_its_recovery_shown(new_app):
    app = played(new_app)
    app.tab("Change")

    def edit(button, words, *names):
        for i, name in enumerate(names):
            app.find(name, adding=i > 0)
        app.press(button)
        expect(app.caption).to_contain_text(words)

    edit("Link them", "added 1 edge", "1", "30")
    edit("Cut edges", "cut 1 edge")
    edit("Merge two", "two communities into one")
    edit("Split one", "into two", "50")
    edit("Remove cluster", "deleted 12 nodes", "70")
    edit("Rewire edges", "rewired 10%")
    edit("New community", "added a community")
    app.settle()
    point, name = app.find_node()
    app.page.mouse.click(*point)
    app.drag(point, app.spot(0.03, 0.03))
    expect(app.caption).to_contain_text("moved a node")
    app.page.mouse.move(*app.spot(0.031, 0.031))
    expect(app.page.get_by_role("tooltip").locator("div").first).to_have_text(name)

    app.set_speed(FASTEST)
    app.play(300)
    app.press("Add nodes")
    app.press("Play")
    expect(app.sidebar.locator(".hv-small").first).to_contain_text("Recovered in")
    app.button("Compare from scratch").first.click()
    expect(app.stage).to_contain_text("From scratch at batch")


def test_figure_8_plays_by_itself_and_ends_with_as_many_nodes(new_app):
    app = new_app(CAVES)
    app.tab("Change")
    app.press("Nodes leave and join")
    expect(app.page.locator(".hv-story")).to_contain_text("10% of the nodes will be deleted")
    app.set_speed(FASTEST)
    app.expect(batch=300, nodes=96)
    expect(app.sidebar).to_contain_text("Batch 100: deleted 10 nodes")
    expect(app.button("Play")).to_be_visible()


def test_a_diagnosis_says_why_and_its_button_cures_the_run(new_app):
    app = played(new_app, "?threshold=0.1", 60)
    advice = app.page.locator(".hv-advice")
    expect(advice).to_contain_text("threshold")
    before = app.figure("Agreement")
    advice.get_by_role("button").first.click()
    app.play(60)
    expect(advice).not_to_contain_text("threshold")
    assert app.figure("Agreement") > before


def test_a_large_graph_is_painted_on_canvas_with_the_same_interactions(new_app):
    app = played(new_app, "?n=5000", 6)
    app.expect(painter="canvas")
    expect(app.page.locator(".hv-cell")).to_have_count(24)
    app.press("Later neurons")
    expect(app.page.locator(".hv-cell").first).to_have_accessible_name("Neuron 24")
    doomed = app.lasso(0.4, 0.4, 0.6, 0.6)
    app.press("Delete")
    app.expect(nodes=5000 - doomed)
    point, name = app.find_node(0.2, 0.2)
    app.page.mouse.click(*point)
    expect(app.panel).to_contain_text(f"Node {name}")
    app.sidebar.get_by_text("Its settings").click()
    app.type("Nodes", 200_000)
    expect(app.sidebar.get_by_role("alert")).to_contain_text("hippoviz cluster")


def test_the_keyboard_alone_plays_steps_deletes_undoes_and_presents(new_app):
    app = new_app(CAVES, size=(1280, 720), color_scheme="dark", reduced_motion="reduce")
    keys = app.page.keyboard
    for part in (app.caption, *app.page.locator(".hv-card:visible").all()):
        expect(part).to_be_in_viewport(ratio=1)
    assert app.stage.evaluate("e => getComputedStyle(e).backgroundColor") == "rgb(20, 24, 31)"
    for key, batch in (("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1)):
        keys.press(key)
        app.expect(batch=batch)
    motion = app.surface.locator("> canvas").last
    still = motion.evaluate("e => e.toDataURL()")
    app.page.wait_for_timeout(300)
    assert motion.evaluate("e => e.toDataURL()") == still
    keys.press(" ")
    app.until(lambda: app.batch > 2)
    keys.press(" ")
    expect(app.button("Play")).to_be_visible()
    keys.press("/")
    keys.type("17\n")
    keys.press("Alt+ArrowUp")
    expect(app.caption).to_contain_text("moved a node")
    keys.press("Delete")
    app.expect(nodes=95)
    keys.press("Control+z")
    app.expect(nodes=96)
    keys.press("p")
    app.until(lambda: app.stage.bounding_box()["width"] == 1280)
    keys.press("Escape")
    app.until(lambda: app.stage.bounding_box()["width"] < 1280)


def test_a_tablet_can_tap_its_way(new_app):
    app = new_app(CAVES, size=(820, 1180), has_touch=True)
    app.button("Step").tap()
    app.expect(batch=1)
    app.page.touchscreen.tap(*app.find_node()[0])
    app.button("Delete").tap()
    app.expect(nodes=95)
    assert app.stage.evaluate("e => e.scrollWidth <= e.clientWidth")


def test_names_are_found_without_accents_and_a_replaced_run_comes_back(app, tmp_path):
    app.press("Step")
    app.expect(batch=1)
    edges = "source,target\nŁukasz Åberg,Jo Müller\nJo Müller,Al Müller\nAl Müller,Łukasz Åberg\n"
    (tmp_path / "people.csv").write_text(edges, encoding="utf-8")
    app.upload(tmp_path / "people.csv")
    app.expect(nodes=3)
    app.find("lukasz aberg")
    expect(app.panel.locator(".hv-chips")).to_have_text("Jo MüllerAl Müller")
    app.find("muller")
    assert app.selected == 2
    app.press("Back to the last run, batch 1")
    app.expect(nodes=300, batch=1)


def test_the_icicle_chart_and_the_menu_move_between_levels(new_app):
    app = played(new_app, "?graph=two-levels&mode=extended", batches=70)
    menu = app.page.get_by_role("combobox", name="Level")
    expect(menu).to_be_hidden()
    fine = app.pixels()
    app.tab("Clusters")
    app.press("Level 1: 4 clusters")
    expect(app.page.locator(".hv-legend")).to_contain_text("level 1")
    assert app.figure("Clusters") == 4
    assert app.pixels() != fine

    marks = app.surface.locator("> canvas.hv-layer").nth(-2)
    app.page.mouse.move(0, 0)
    unmarked = marks.evaluate("e => e.toDataURL()")
    app.panel.locator(".hv-icicle rect").first.hover()
    app.until(lambda: marks.evaluate("e => e.toDataURL()") != unmarked)

    app.tab("Neurons")
    menu.select_option(index=0)
    expect(menu).to_be_hidden()
    assert app.pixels() == fine
