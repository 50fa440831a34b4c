"""Small runs to export."""

import numpy as np

from hippoviz.graph.generate.generators import generate
from hippoviz.graph.graph import build_graph
from hippoviz.graph.layout.positions import laid_out
from hippoviz.learn.fitting import with_seed
from hippoviz.run.commands import Command
from hippoviz.run.timeline import Timeline

AWKWARD = (
    "<b>x</b>", "</script>", "<!--", "<script>", "{{7*7}}", "href", "=1+1", "*a*", "\"a\", 'b'",
    "two\nlines", "bare\rreturn", "tab\there", "]]>&amp;", "東京 Ελλάδα", "bell\x07", "nul\x00",
    "half\ud800",
)  # fmt: skip


def run_on(graph, batches=0, **options):
    timeline = Timeline(laid_out(graph), with_seed({"random_state": 0, **options}))
    timeline.step(batches)
    return timeline


def edited_run():
    """Four caves of six. Nodes 0 and 1 are deleted at batch 20, and it stands at batch 22."""
    timeline = run_on(generate("caves", caves=4, size=6), 20)
    timeline.apply(Command.of("remove_nodes", nodes=timeline.frame().graph.ids[:2]))
    timeline.step(2)
    return timeline


def arena_run():
    """Two rooms of 4 × 4, each with its neuron, at batch 10. The door joins x3y2 and x4y2."""
    walks = {"min_walk_length": 16, "max_walk_length": 32}
    return run_on(generate("two-rooms", size=4), 10, mode="paper", n_clusters=2, **walks)


def ring(ids, **details):
    nodes = np.arange(len(ids))
    return build_graph(ids, nodes, np.roll(nodes, 1), **details)


def awkward_run():
    """Every text that a graph can have is an awkward one."""
    attributes = dict.fromkeys(AWKWARD[:3], AWKWARD[::-1])
    graph = ring(AWKWARD, labels=AWKWARD, attributes=attributes, name=" ".join(AWKWARD))
    return run_on(graph.with_truth(AWKWARD), 10)
