import json
from html.parser import HTMLParser

from hippoviz.analysis.colours import colour_of, shape_of
from hippoviz.run.commands import Command
from hippoviz.ui.offline import OFFLINE_PAGE
from tests.io.export.runs import AWKWARD, arena_run, awkward_run, edited_run


class Page(HTMLParser):
    def __init__(self, timeline):
        super().__init__()
        self.tags, self.links = [], []
        self.feed(OFFLINE_PAGE.make(timeline).decode())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, text):
        if text.lstrip().startswith('{"nodes"'):
            self.data = json.loads(text)


def test_the_page_links_to_nothing_and_has_physics_off():
    page = Page(edited_run())
    assert page.links == ["data:,"]
    assert page.data["options"]["physics"] == {"enabled": False}


def test_nodes_have_the_styles_of_the_stage_and_a_tooltip():
    timeline = edited_run()
    frame, data = timeline.frame(), Page(timeline).data
    nodes = {node["id"]: node for node in data["nodes"]}
    surest = 2 + int(frame.read_out.confidence[2:].argmax())
    cluster = frame.read_out.labels[surest]
    style = frame.styles[cluster]
    assert (nodes[surest]["color"], nodes[surest]["shape"]) == (colour_of(style), shape_of(style))
    assert f"Cluster {cluster} has" in nodes[surest]["title"]
    assert "deleted" in nodes[0]["title"]
    assert len(data["edges"]) == frame.graph.n_edges


def test_an_arena_has_only_its_shortcuts_as_edges_and_no_names():
    timeline = arena_run()
    timeline.apply(Command.of("add_edges", pairs=[["x0y0", "x7y3"]]))
    data = Page(timeline).data
    names = {node["id"]: node["name"] for node in data["nodes"] if "label" not in node}
    assert len(names) == 32
    assert [(names[edge["from"]], names[edge["to"]]) for edge in data["edges"]] == [
        ("x0y0", "x7y3")
    ]


def test_awkward_names_add_no_element():
    page = Page(awkward_run())
    assert "b" not in page.tags
    assert page.tags.count("script") == 3
    assert [node["name"] for node in page.data["nodes"]][:-3] == list(AWKWARD[:-3])
