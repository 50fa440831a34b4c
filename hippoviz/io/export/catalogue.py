"""The list of exports. Each is a function from a timeline to the bytes of a file."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name

from hippoviz.io.export import networks, over_time, results
from hippoviz.io.export.pictures import vector
from hippoviz.run.timeline import Timeline


@dataclass(frozen=True)
class Export:
    """One kind of file. `make` gets a run whose graph has a layout, and may seek in that run."""

    label: str
    help: str
    file_name: str
    mime: str
    make: Callable[[Timeline], bytes]


def _with_pillow(function: str) -> Callable[[Timeline], bytes]:
    """A function in pictures/, imported on first use so that start-up does not wait for Pillow."""
    return lambda timeline: resolve_name(f"hippoviz.io.export.pictures.{function}")(timeline)


EXPORTS = {
    "assignments": Export(
        "Assignments (CSV)",
        "Each node's cluster and its share in it, for a spreadsheet.",
        "assignments.csv",
        "text/csv",
        results.assignments_csv,
    ),
    "assignments_json": Export(
        "Assignments (JSON)",
        "Each node's cluster and its share in it, with the scores, for a program.",
        "assignments.json",
        "application/json",
        results.assignments_json,
    ),
    "memberships": Export(
        "Soft memberships (CSV)",
        "A row for each cluster that a node partly belongs to. A node's shares add up to 1.",
        "memberships.csv",
        "text/csv",
        results.memberships_csv,
    ),
    "history": Export(
        "Metric history (CSV)",
        "The scores from the start to this batch, with the changes made on the way.",
        "history.csv",
        "text/csv",
        results.history_csv,
    ),
    "gexf": Export(
        "Graph for Gephi (GEXF)",
        "The graph with its clusters, colours and positions.",
        "clusters.gexf",
        "application/gexf+xml",
        networks.gexf,
    ),
    "graphml": Export(
        "Graph (GraphML)",
        "The graph with its clusters, colours and positions, for networkx, igraph or Cytoscape.",
        "clusters.graphml",
        "application/graphml+xml",
        networks.graphml,
    ),
    "png": Export(
        "Picture (PNG)",
        "The whole graph at this batch, coloured by cluster.",
        "clusters.png",
        "image/png",
        _with_pillow("raster:png"),
    ),
    "svg": Export(
        "Picture (SVG)",
        "The same picture as shapes and text, to print or to edit.",
        "clusters.svg",
        "image/svg+xml",
        vector.svg,
    ),
    "place_fields": Export(
        "Place fields (PNG)",
        "A small map of each neuron's weights. For an arena these are rate maps.",
        "place_fields.png",
        "image/png",
        _with_pillow("place_fields:place_fields"),
    ),
    "gif": Export(
        "Animation (GIF)",
        "The run from the start to this batch, for slides.",
        "run.gif",
        "image/gif",
        _with_pillow("animation:gif"),
    ),
}

# For a run through time only.
EXPORTS_OVER_TIME = {
    "over_time": Export(
        "Clusters over time (CSV)",
        "The cluster of each active node at each step, from the start to this one.",
        "clusters_over_time.csv",
        "text/csv",
        over_time.clusters_csv,
    ),
    "events": Export(
        "Events (CSV)",
        "Each birth, growth, merge, split and death of a cluster, from the start to this step.",
        "events.csv",
        "text/csv",
        over_time.events_csv,
    ),
}
