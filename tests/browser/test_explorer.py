import networkx as nx
from playwright.sync_api import expect

FASTEST = 4


def test_an_uploaded_graph_is_learned_edited_while_it_plays_and_recovers(app, tmp_path):
    graph = nx.planted_partition_graph(4, 30, 0.5, 0.01, seed=3)
    for node in graph:
        graph.nodes[node]["block"] = f"block {node // 30}"
    graph.graph.clear()
    nx.write_graphml(graph, tmp_path / "blocks.graphml")
    app.upload(tmp_path / "blocks.graphml")
    app.expect(nodes=120, batch=0)
    app.choose("Ground truth from an attribute", "block")
    expect(app.page.locator(".hv-figures")).to_contain_text("Agreement")
    app.set_speed(3)
    app.press("Play")
    app.until(lambda: app.figure("Agreement") > 0.95)

    doomed = app.lasso(0.3, 0.3, 0.7, 0.7)
    assert 0 < doomed < 100
    app.press("Delete")
    app.expect(nodes=120 - doomed)
    expect(app.page.locator(".hv-legend")).to_contain_text("deleted")
    app.page.mouse.click(*app.find_node(0.1, 0.2)[0])
    app.press("Add node")
    app.expect(nodes=121 - doomed)
    app.tab("Change")
    app.press("Add nodes")
    expect(app.caption).to_contain_text("added")
    app.expect(nodes=round(1.1 * (121 - doomed)))
    app.set_speed(FASTEST)
    expect(app.caption).to_contain_text("Settled")
    expect(app.page.locator(".hv-legend")).not_to_contain_text("deleted")
    app.until(lambda: app.figure("Agreement") > 0.9)
    expect(app.button("Pause")).to_be_visible()


def test_it_opens_paused_on_a_ready_graph_with_everything_in_view(app):
    app.expect(batch=0, nodes=300, painter="vis")
    expect(app.page.locator(".js-plotly-plot")).to_have_count(2)
    for part in (app.button("Play"), app.caption, *app.page.locator(".hv-card:visible").all()):
        expect(part).to_be_in_viewport(ratio=1)


def test_reset_replays_the_same_run_and_a_new_seed_does_not(app):
    def three_steps():
        for _ in range(3):
            app.press("Step")
        app.expect(batch=3)
        return app.pixels()

    blank, first = app.pixels(), three_steps()
    app.press("Reset")
    app.expect(batch=0)
    assert app.pixels() == blank != first
    assert three_steps() == first
    app.press("New seed")
    app.expect(batch=0)
    assert three_steps() != first


def test_pause_holds_the_run_still(app):
    app.set_speed(FASTEST)
    app.play(20)
    batch = app.batch
    app.page.wait_for_timeout(600)
    assert app.batch == batch


def test_zoom_pan_and_selection_survive_frames_and_edits(app):
    fitted = app.surface.get_attribute("data-camera")
    app.page.mouse.move(*app.spot(0.5, 0.5))
    app.page.mouse.wheel(0, -200)
    app.drag(app.spot(0.01, 0.01), app.spot(0.1, 0.1))
    selected, camera = app.lasso(0.2, 0.2, 0.6, 0.6), app.surface.get_attribute("data-camera")
    app.play(4)
    app.tab("Change")
    app.press("Add nodes")
    app.expect(nodes=330)
    assert app.selected == selected > 0
    assert app.surface.get_attribute("data-camera") == camera != fitted


def test_the_lowest_speed_shows_one_walk_and_lights_its_winner(app):
    app.set_speed(0)
    app.press("Step")
    expect(app.caption).to_contain_text("Walk 2 of")
    winner = app.caption.inner_text().split("neuron ")[1].split()[0]
    expect(app.page.locator(".hv-cell.hv-lit")).to_have_text(winner)
    app.expect(batch=0)


def test_choosing_a_neuron_or_a_colouring_repaints_the_nodes(app):
    app.play(3)
    pictures = [app.pixels()]
    for colouring, words in (("Ground truth", "known class"), ("Disagreement", "disagrees")):
        app.page.get_by_role("combobox", name="Colour by").select_option(label=colouring)
        expect(app.page.locator(".hv-legend")).to_contain_text(words)
        pictures.append(app.pixels())
    app.press("Neuron 2")
    expect(app.page.locator(".hv-legend")).to_contain_text("weight to neuron 2")
    assert len({*pictures, app.pixels()}) == 4


def test_live_settings_keep_the_run_and_the_others_restart_it(app):
    app.play(3)
    batch = app.batch
    app.page.get_by_role("slider", name="Learning rate").press("ArrowRight")
    expect(app.caption).to_contain_text("learning rate η set to 0.05")
    assert app.batch == batch
    app.page.get_by_role("slider", name="Neurons").fill("4")  # the fifth notch
    app.expect(batch=0)
    expect(app.page.locator(".hv-cell")).to_have_count(5)


def test_what_cannot_work_gives_a_message_and_leaves_the_run(app, tmp_path):
    app.play(3)
    batch, picture = app.batch, app.pixels()
    alert = app.page.get_by_role("alert").filter(visible=True)
    (tmp_path / "bad.csv").write_text("source,target,weight\na,b,-2\n")
    app.upload(tmp_path / "bad.csv")
    expect(alert).to_contain_text("negative")
    app.tab("Learner")
    app.sidebar.get_by_text("More settings").click()
    app.type("Neurons k", 301)
    expect(alert).to_contain_text("300 nodes")
    app.sidebar.get_by_role("slider", name="Pruning threshold").press("End")
    expect(alert).to_contain_text("prunes every weight")
    assert app.lasso(0.001, 0.001, 0.999, 0.999) == 300
    app.press("Delete")
    expect(app.stage.get_by_role("alert")).to_contain_text("every node")
    app.expect(batch=batch, nodes=300)
    assert app.pixels() == picture


def test_a_generator_takes_settings_and_names_the_one_that_is_impossible(app):
    app.sidebar.get_by_text("Its settings").click()
    app.type("Nodes", 20)
    expect(app.sidebar.get_by_role("alert")).to_contain_text("community")
    app.type("Nodes", 500)
    app.expect(nodes=500)
    expect(app.sidebar).to_contain_text("lead outside its own")
    app.choose("Example graph", "Karate club")
    app.expect(nodes=34)


def test_switching_tabs_while_it_plays_changes_nothing(app):
    app.choose("Example graph", "Caves")
    app.expect(nodes=96)
    app.set_speed(FASTEST)
    app.press("Play")
    for tab in ("Learner", "Change", "Graph") * 2:
        app.tab(tab)
        app.until(lambda goal=app.batch + 60: app.batch > goal)
    app.expect(nodes=96)
    app.press("Reset")
    expect(app.caption).to_have_text("Back at the start. Play runs the same walks again.")


def test_extended_mode_finds_k_and_says_what_its_neurons_do(app):
    app.tab("Learner")
    app.sidebar.get_by_text("Extended (ours)").click()
    expect(app.page.locator(".hv-cell")).to_have_count(0)
    app.press("Step")
    expect(app.caption).to_contain_text("recruited")
    app.press("Play")
    expect(app.caption).to_contain_text("merged")
    app.set_speed(FASTEST)
    app.until(lambda: app.figure("Agreement") > 0.98)
    expect(app.page.locator(".hv-cell")).to_have_count(9)
    app.sidebar.get_by_text("Extensions").click()
    app.pause()
    app.sidebar.get_by_text("Vote", exact=True).click()
    expect(app.caption).to_contain_text("switched off: vote")
