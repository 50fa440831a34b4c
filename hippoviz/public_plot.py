"""`plot`: a fitted model or a run as a Plotly figure."""

from dataclasses import replace
from typing import TYPE_CHECKING

from hippoviz.errors import InputError
from hippoviz.graph.layout.positions import laid_out
from hippoviz.learn.estimator import Hippocluster
from hippoviz.public_run import Run
from hippoviz.run.fitted import FittedRun

if TYPE_CHECKING:
    from plotly.graph_objects import Figure


def plot(model: Hippocluster | Run) -> "Figure":
    """Draw a graph with its clusters, as the explorer's exports do.

    Parameters
    ----------
    model : Hippocluster or Run
        A model must have been fitted. A run is drawn at its present batch.

    Returns
    -------
    plotly.graph_objects.Figure
        It has a trace for each of the largest clusters, so a click in its key hides that one. Nodes
        with more edges are larger, and heavier edges wider. `write_html` saves it.

    Notes
    -----
    The graph's own coordinates are used if it has any. Otherwise the layout comes from the edges
    alone, and may show groups that the model has not found. At most 20,000 edges are drawn.

    Examples
    --------
    >>> import networkx as nx
    >>> figure = plot(Hippocluster(random_state=0).fit(nx.barbell_graph(8, 0)))
    >>> [trace.name for trace in figure.data if trace.showlegend]
    ['Cluster 0 (8)', 'Cluster 1 (8)']
    """
    from hippoviz.ui.figure import figure  # so that `from hippoviz import *` loads no Plotly

    if isinstance(model, Run):
        frame = model._timeline.frame()
        return figure(replace(frame, graph=laid_out(frame.graph)))
    if not isinstance(model, Hippocluster):
        kind = f"{type(model).__module__}.{type(model).__qualname__}".removeprefix("builtins.")
        raise InputError(f"plot takes a fitted Hippocluster or a Run, not a {kind}.")
    graph, options = laid_out(model._graph()), {**model._options, "random_state": 0}
    options |= {"walk_kind": "plain"}  # an updated graph has lost its direction and its paths
    walks = model._learner.walker.cursor.drawn
    return figure(FittedRun(graph, options, model._read(), walks).frame())
