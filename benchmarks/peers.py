"""The benchmark graphs and the peers, shared by the learner's benchmarks."""

import random
import time
from pathlib import Path

import igraph
import infomap
import numpy as np

from hippoviz import Graph, Hippocluster, read_graph
from hippoviz.analysis.metrics import Overlap
from hippoviz.graph.graph import build_graph
from hippoviz.lab.methods.seeded_networkit import seeded_networkit

# The defaults were tuned on seeds from 101 up.
SEEDS = range(1, 11)
PUBLIC = Path(__file__).parents[2] / "shared" / "graphs"
_REAL = {
    "football": ("football.gml", {"truth_attribute": "value"}),
    "polbooks": ("polbooks.gml", {"truth_attribute": "value"}),
    "dolphins": ("dolphins.gml", {"truth_attribute": "gt"}),
    "cora": ("cora.gml", {"truth_attribute": "gt"}),
    "email-Eu": ("email-Eu-core.txt", {"truth": PUBLIC / "email-Eu-core-department-labels.txt"}),
}


def real_graphs() -> dict[str, Graph]:
    if not PUBLIC.is_dir():
        print("The real graphs are skipped: there is no ../shared/graphs.")
        return {}
    return {name: read_graph(PUBLIC / file, **truth) for name, (file, truth) in _REAL.items()}


def networkit_lfr(n, mu, seed, max_degree=30, sizes=(20, 50)) -> Graph:
    """NetworKit's own generator, unchanged, with mean degree 10, γ 2 and β 1."""
    with seeded_networkit(seed) as networkit:
        generator = networkit.generators.LFRGenerator(n)
        generator.generatePowerlawDegreeSequence(10, max_degree, -2)
        generator.generatePowerlawCommunitySizeSequence(*sizes, -1)
        generator.setMu(mu)
        generator.run()
        edges = np.fromiter(generator.getGraph().iterEdges(), dtype=(np.int32, 2))
        classes = [str(kind) for kind in generator.getPartition().getVector()]
    return build_graph(range(n), *edges.T).with_truth(classes)


def ours(graph, seed, k_given=False, **options):
    """This and the peers return labels, and the seconds taken once the graph is in their form."""
    model = Hippocluster(
        len(graph.truth_names) if k_given else "auto", random_state=seed, **options
    )
    started = time.perf_counter()
    return model.fit_predict(graph), time.perf_counter() - started


def run_infomap(graph, seed):
    model = infomap.Infomap(two_level=True, seed=seed)
    model.add_links(np.column_stack(graph.edges()))
    started = time.perf_counter()
    result = model.run()
    seconds, modules = time.perf_counter() - started, result.modules()
    labels = np.full(len(graph.ids), -1)
    labels[list(modules)] = list(modules.values())
    return labels, seconds


def run_leiden(graph, seed):
    sources, targets, weights = graph.edges()
    network = igraph.Graph(len(graph.ids), np.column_stack([sources, targets]))
    igraph.set_random_number_generator(random.Random(seed))
    started = time.perf_counter()
    found = network.community_leiden("modularity", weights=weights.tolist())
    return np.array(found.membership), time.perf_counter() - started


def score(graph, labels, measure="nmi") -> float:
    """Isolated nodes are left out, since no method can place them."""
    linked = graph.present & (graph.degrees > 0)
    return getattr(Overlap.of(graph.truth[linked], labels[linked]), measure)()


def print_row(*cells) -> None:
    print(
        "|",
        " | ".join(f"{c:.3f}" if isinstance(c, float) else str(c) for c in cells),
        "|",
        flush=True,
    )
