import csv
from urllib.parse import urlsplit

from playwright.sync_api import expect

TRAPS = ["<b>x</b>", "</script>", "=1+1", "*a*", "<img src=x onerror=alert(1)>"]


def download(app, button, folder):
    with app.page.expect_download() as started:
        app.press(button)
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def test_a_saved_run_opens_on_the_same_frame_and_goes_on_alike(new_app, tmp_path):
    first = new_app("?graph=caves&mode=extended")
    first.set_speed(3)
    first.play(20)
    first.tab("Change")
    first.press("Remove nodes")
    first.expect(nodes=86)
    first.tab("Export")
    second = new_app()
    second.upload(download(first, "Save this run", tmp_path))
    batch = first.batch
    second.expect(batch=batch, nodes=86)
    for app in (first, second):  # a file has a longer key, which leaves the graph less room
        app.page.add_style_tag(content=".hv-key { display: none !important }")
    assert second.pixels() == first.pixels()
    for app in (first, second):
        app.press("Step")
        app.expect(batch=batch + 1)
    assert second.pixels() == first.pixels()


def test_a_link_gives_the_same_run_and_a_reload_keeps_its_place(new_app):
    first = new_app("?graph=lfr&n=120&mu=banana")
    expect(first.stage.get_by_role("alert")).to_contain_text("banana")
    first.press("New seed")
    first.until(lambda: "seed=1&" not in first.page.url + "&")
    second = new_app("?" + urlsplit(first.page.url).query)
    for app in (first, second):
        app.press("Step")
        app.expect(batch=1, nodes=120)
    picture = first.pixels()
    assert second.pixels() == picture
    first.page.reload()
    first.expect(batch=1, nodes=120)
    first.until(lambda: first.pixels() == picture)


def test_ambiguous_columns_are_chosen_beside_a_preview(app, tmp_path):
    rows = [f"{31240 - 20 * (i // 2)}\t{11 + i % 4}\t{11 + (i + 1) % 4}\tA\tB\n" for i in range(6)]
    (tmp_path / "contacts.tsv").write_text("".join(rows))
    app.upload(tmp_path / "contacts.tsv")
    expect(app.sidebar.get_by_role("alert")).to_contain_text("ambiguous")
    app.press("Choose columns, weights, direction…")
    dialog = app.page.get_by_role("dialog")
    expect(dialog.get_by_role("table")).to_contain_text("31220")
    for role, column in (("Source", "column 2"), ("Target", "column 3"), ("Time", "column 1")):
        dialog.get_by_role("combobox", name=role).click()
        app.page.get_by_role("option", name=column).click()
    app.press("Load graph")
    app.expect(nodes=4)
    expect(app.sidebar.get_by_role("alert")).to_have_count(0)


def test_a_label_file_stays_with_its_question_and_files_go_when_out_of_use(app, tmp_path):
    (tmp_path / "ties.csv").write_text("from,to\na,b\nb,c\nc,d\n")
    (tmp_path / "staff.csv").write_text("Name,Site,Team\na,x,p\nb,x,p\nc,x,q\nd,y,q\n")
    uploads, alert = app.sidebar.get_by_test_id("stFileUploader"), app.sidebar.get_by_role("alert")
    app.upload(tmp_path / "ties.csv")
    app.expect(nodes=4)
    app.upload(tmp_path / "staff.csv", "Ground truth from a file")
    expect(alert).to_contain_text("'Site', 'Team'")
    assert alert.bounding_box()["y"] > uploads.last.bounding_box()["y"]
    app.choose("Column of classes", "Team")
    expect(app.sidebar).to_contain_text("Ground truth from 'staff.csv': 2 classes")
    expect(alert).to_have_count(0)
    expect(uploads).to_contain_text(["ties.csv", "staff.csv"])
    app.sidebar.get_by_text("Paste edges").click()
    app.sidebar.get_by_role("textbox", name="One edge a line").fill("x y\ny z")
    app.press("Use these edges")
    app.expect(nodes=3)
    expect(app.sidebar).not_to_contain_text(".csv")


def test_pasted_names_stay_text_in_the_page_and_in_a_spreadsheet(app, tmp_path):
    app.sidebar.get_by_text("Paste edges").click()
    text = app.sidebar.get_by_role("textbox", name="One edge a line")
    text.fill("source,target,weight\n<b>x</b>,*a*,<i>heavy</i>")
    app.press("Use these edges")
    expect(app.sidebar.get_by_role("alert")).to_contain_text("<i>heavy</i>")
    text.fill("source,target\n" + "".join(f"{a},{b}\n" for a in TRAPS for b in TRAPS if a < b))
    app.press("Use these edges")
    app.expect(nodes=5)
    app.press("Step")
    assert app.find_node()[1] in TRAPS
    app.tab("Export")
    with download(app, "Download", tmp_path).open(encoding="utf-8-sig") as file:
        names = {row["node"] for row in csv.DictReader(file)}
    assert names == {*TRAPS, "'=1+1"} - {"=1+1"}
