"""The paper's figure 1: layers of fewer neurons and longer walks, from dorsal to ventral."""

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.graph import Graph
from hippoviz.learn.settings import Options
from hippoviz.run.frame import Frame

# As in work on place cells, a field is where a cell reaches this share of its peak.
FIELD_SHARE = 0.2
_NAMES = "Dorsal", "Middle", "Ventral"


def layer_options(graph: Graph) -> dict[str, Options]:
    """Each layer's options by its title. It has a third of the neurons of the layer before."""
    most = min(max(graph.n_nodes // 9, 4), 36)
    layers: dict[str, Options] = {}
    for depth, name in enumerate(_NAMES):
        k = min(max(round(most / 3**depth), 3 - depth), graph.n_nodes)
        size = graph.n_nodes / k
        # On a floor a walk of n steps strays only about √n tiles.
        length = min(max(round(0.8 * size if is_arena(graph) else size**0.5), 2 + depth), 100)
        layers[f"{name}: k = {k}, walks of {length}–{2 * length}"] = {
            "mode": "paper",
            "n_clusters": k,
            "min_walk_length": length,
            "max_walk_length": 2 * length,
            "batch_size": max(most, graph.n_nodes // 20),
            "preset": "graph",
            "learning_rate": None,
            "threshold": None,
        }
    return layers


def field_sizes(frame: Frame) -> Ints:
    """The number of nodes in each neuron's field."""
    table = frame.table
    within = (table.relative >= FIELD_SHARE) & frame.graph.present[table.nodes]
    return np.bincount(table.neurons[within], minlength=table.n_neurons)[frame.neurons]
