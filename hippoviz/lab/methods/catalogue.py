"""Every method that the lab can run, with the settings that a grid search should try."""

from collections.abc import Mapping, Sequence
from functools import partial
from itertools import product

from hippoviz.lab.methods import hippocluster, k_algorithm, libraries, rrws
from hippoviz.lab.methods.method import Method
from hippoviz.parameters import Value


def _grid(**choices: Sequence[Value]) -> tuple[Mapping[str, Value], ...]:
    return tuple(dict(zip(choices, values, strict=True)) for values in product(*choices.values()))


# fmt: off
METHODS: dict[str, Method] = {method.name: method for method in (
    Method("paper", "Paper mode", partial(hippocluster.hippocluster, "paper"),
           hippocluster.PARAMETERS, takes_k=True,
           grid=_grid(min_walk_length=[20], max_walk_length=[75], learning_rate=[0.05, 0.1, 0.2],
                      threshold=[0.01, 0.02], batch_size=[100, 400])),
    Method("extended", "Extended mode (ours)", partial(hippocluster.hippocluster, "extended"),
           hippocluster.PARAMETERS, takes_k=True),
    Method("rrws", "RRWS", rrws.rrws, rrws.PARAMETERS,
           grid=_grid(share=[0.15, 0.2, 0.3], similarity=[0.25, 0.3, 0.35, 0.4])),
    Method("k-algorithm", "K-algorithm", k_algorithm.k_algorithm, k_algorithm.PARAMETERS,
           takes_k=True, needs_k=True,
           grid=_grid(start=["k-means++", "density"], cost=k_algorithm.COSTS)),
    Method("louvain", "Louvain", libraries.louvain),
    Method("leiden", "Leiden", libraries.leiden),
    Method("label-propagation", "Label propagation", libraries.label_propagation),
    Method("infomap", "Infomap", libraries.infomap, package="infomap"),
    Method("walktrap", "Walktrap", libraries.walktrap, package="igraph"),
)}
# fmt: on
