"""The graphs that need no file, each with the table of its settings."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hippoviz.errors import InputError
from hippoviz.graph.convert import as_graph
from hippoviz.graph.generate import arenas
from hippoviz.graph.generate.lfr import lfr, planted
from hippoviz.graph.generate.nested import two_levels
from hippoviz.graph.generate.paper import paper_graph
from hippoviz.graph.generate.school import school_day
from hippoviz.graph.graph import Graph, build_graph
from hippoviz.parameters import Parameter, check_all


@dataclass(frozen=True)
class Generator:
    """A kind of graph. `function` takes each of `parameters` by keyword, already checked."""

    name: str
    label: str
    help: str
    parameters: tuple[Parameter, ...]
    function: Callable[..., Graph]


def generate(name: str, **values: object) -> Graph:
    """Make the graph called `name`, such as "lfr", "caves", "four-rooms" or "karate".

    Parameters
    ----------
    name : str
        docs/graphs.md lists them all, and so does the error for an unknown name.
    **values
        That graph's settings, such as `n`, `mu` and `seed` for "lfr". Each has a default.

    Returns
    -------
    Graph
        Its node ids are text, and `truth` has the communities where they are known.

    Notes
    -----
    A random graph's `seed` is 1 unless it is given, so calling again gives the same graph. Another
    release of hippoviz or of NumPy may give other edges for that seed.

    Examples
    --------

    >>> generate("caves", caves=4, size=5)
    <Graph 'Caves': 20 nodes, 44 edges>
    """
    if name not in GENERATORS:
        raise InputError(f"There is no graph called {name!r}. Choose from {', '.join(GENERATORS)}.")
    generator = GENERATORS[name]
    return generator.function(**check_all(generator.parameters, values))


def _caves(*, caves: int, size: int) -> Graph:
    firsts = np.arange(caves) * size
    inside = (np.array(np.triu_indices(size, 1))[:, :, None] + firsts).reshape(2, -1)
    passages = [firsts + size - 1, np.roll(firsts, -1)]
    edges = np.concatenate([inside, passages], axis=1)
    return planted("Caves", np.repeat(np.arange(caves), size), *edges)


def _grid(*, columns: int, rows: int) -> Graph:
    nodes = np.arange(rows * columns).reshape(rows, columns)
    y, x = np.divmod(nodes.ravel(), columns)
    return build_graph(
        [str(node) for node in nodes.flat],
        np.concatenate([nodes[:, :-1], nodes[:-1]], axis=None),
        np.concatenate([nodes[:, 1:], nodes[1:]], axis=None),
        positions=np.column_stack([x, y]).astype(np.float64),
        name="Grid",
        notes=("A grid has no communities, so it has no ground truth.",),
    )


def _karate() -> Graph:
    import networkx as nx

    club = nx.karate_club_graph()
    clubs = tuple(club.nodes[member]["club"] for member in club)
    note = "Zachary (1977), as shipped with networkx. The ground truth is the club joined."
    graph = as_graph(nx.relabel_nodes(club, str)).with_truth(clubs)
    return replace(graph, attributes={"club": clubs}, name="Karate club", notes=(note,))


def _lesmis() -> Graph:
    import networkx as nx

    note = "Knuth (1993), as shipped with networkx. Weights count shared appearances."
    return replace(as_graph(nx.les_miserables_graph()), name="Les Misérables", notes=(note,))


def _whole(name: str, label: str, help: str, default: int, low: int, high: int) -> Parameter:
    return Parameter(name, label, help, int, default, low, high)


def _real(name: str, label: str, help: str, default: float, low: float, high: float) -> Parameter:
    return Parameter(name, label, help, float, default, low, high)


_SEED = _whole("seed", "Graph seed", "The same seed gives the same graph.", 1, 0, 2**32 - 1)

# fmt: off
_LFR = (
    _whole("n", "Nodes", "The number of nodes.", 300, 20, 1_000_000),
    _real("mu", "Mixing μ", "The share of each node's edges that leave its community. "
          "Above about 0.5 the communities are hard to find.", 0.1, 0, 1),
    _real("mean_degree", "Mean degree", "How many edges a node has on average.", 10.0, 2, 100),
    _whole("max_degree", "Largest degree", "The most edges that a node may have.", 25, 2, 1_000),
    _real("gamma", "Degree exponent γ", "The higher it is, the rarer hubs are.", 2.0, 1, 5),
    _real("beta", "Size exponent β", "The higher it is, the rarer large communities are.",
          1.1, 1, 5),
    _whole("min_community", "Smallest community", "The fewest nodes in a community.",
           24, 3, 10_000),
    _whole("max_community", "Largest community", "The most nodes in a community.", 45, 3, 20_000),
    _SEED,
)

_TWO_LEVELS = (
    _whole("groups", "Large groups", "The number of large groups.", 4, 2, 1_000),
    _whole("subgroups", "Small groups in each", "The number of small groups in a large one.",
           4, 2, 1_000),
    _whole("size", "Nodes in a small group", "The size of each small group.", 20, 4, 1_000),
    _real("inside", "Edges inside", "How many edges a node has, on average, in its small group.",
          9.0, 1, 100),
    _real("near", "Edges nearby", "How many edges a node has, on average, to the rest of its "
          "large group.", 2.0, 0, 100),
    _real("far", "Edges far away", "How many edges a node has, on average, to other large groups.",
          0.4, 0, 100),
    _SEED,
)

GENERATORS: dict[str, Generator] = {generator.name: generator for generator in (
    Generator("lfr", "LFR benchmark",
              "Planted communities of uneven sizes, with a few hubs, as in real networks.",
              _LFR, lfr),
    Generator("paper", "The paper's graphs",
              "LFR graphs made by networkx with the settings of the Hippocluster paper.",
              (_whole("n", "Nodes", "The paper uses 500 to 4,000.", 500, 100, 100_000), _SEED),
              paper_graph),
    Generator("two-levels", "Two levels", "Small groups that lie inside large ones.",
              _TWO_LEVELS, two_levels),
    Generator("school-day", "A school day",
              "Contacts through a day of classes, a break and a lunch, at which the classes mix.",
              (_whole("size", "Pupils in a class", "There are six classes.", 24, 10, 500), _SEED),
              school_day),
    Generator("caves", "Caves", "A ring of fully linked groups, each with one edge to the next.",
              (_whole("caves", "Caves", "The number of caves.", 8, 2, 500),
               _whole("size", "Cave size", "The number of nodes in each cave.", 12, 3, 100)),
              _caves),
    Generator("grid", "Grid", "A lattice with no communities.",
              (_whole("columns", "Columns", "The width of the grid in nodes.", 20, 2, 1_000),
               _whole("rows", "Rows", "The height of the grid in nodes.", 15, 1, 1_000)),
              _grid),
    Generator("open-field", "Arena: open field", "A square box, for place fields to tile.",
              (_whole("size", "Side", "In tiles.", 16, 4, 60),), arenas.open_field),
    Generator("two-rooms", "Arena: two rooms", "Two rooms with a door between them.",
              (_whole("size", "Side of a room", "In tiles.", 8, 3, 30),), arenas.two_rooms),
    Generator("four-rooms", "Arena: four rooms", "Four rooms, each with two doors.",
              (_whole("size", "Side of a room", "In tiles.", 7, 3, 30),), arenas.four_rooms),
    Generator("linear-track", "Arena: linear track", "A long, narrow runway.",
              (_whole("length", "Length", "In tiles.", 36, 6, 200),), arenas.linear_track),
    Generator("t-maze", "Arena: T-maze", "A stem that leads to a choice of two arms.",
              (_whole("length", "Length of an arm", "In tiles.", 10, 3, 60),), arenas.t_maze),
    Generator("radial-maze", "Arena: radial maze", "Eight arms around a centre.",
              (_whole("length", "Length of an arm", "In tiles.", 8, 3, 30),), arenas.radial_maze),
    Generator("karate", "Karate club", "Ties among 34 members of a club that split in two.",
              (), _karate),
    Generator("lesmis", "Les Misérables", "77 characters, linked where they appear together.",
              (), _lesmis),
)}
# fmt: on
