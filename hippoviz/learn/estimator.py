"""`Hippocluster`: the learner with scikit-learn's conventions."""

from collections.abc import Collection, Iterable
from typing import Self

import numpy as np
from scipy import sparse
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils.validation import check_is_fitted

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.convert import as_graph
from hippoviz.graph.graph import Graph, NodeId, build_graph
from hippoviz.learn import fitting
from hippoviz.learn.algorithm import Learner
from hippoviz.learn.heard import Heard
from hippoviz.learn.parameters import PARAMETERS
from hippoviz.learn.settings import Options, resolve
from hippoviz.learn.walks import Walks


class Hippocluster(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Cluster a graph by tuning k neurons to its random walks (Chalmers and Luczak).

    Each walk is a unit vector x over the nodes. The neuron c with the largest response `W @ x`
    moves towards it, `W[c] = (1 - η) W[c] + η x`; rows are normalised and weak weights pruned. A
    node belongs to the neuron that it has the strongest weight to. That is `mode="paper"`. The
    default, `mode="extended"`, also recruits, merges, splits and retires neurons, so that it finds
    k, and lets a node's neighbours vote.

    Parameters left at None follow from the graph. docs/python.md describes each of them. The
    results are `labels_` and `confidence_`, of shape (nodes,) and in the order of `nodes_`; the
    sparse `memberships_` (nodes, clusters) and `weights_` (clusters, nodes); and `n_clusters_`.

    A node may be left unassigned, with label -1: an isolated one in extended mode, or one whose
    weights were all pruned. In paper mode a neuron may end with no nodes, so fewer than k labels
    may occur, and `n_clusters="auto"` costs a short fit for each k that it tries.

    >>> import networkx as nx
    >>> labels = Hippocluster(random_state=0).fit_predict(nx.barbell_graph(8, 0))
    >>> len(set(labels[:8])), len(set(labels[8:])), len(set(labels))
    (1, 1, 2)
    """

    def __init__(
        self,
        n_clusters: int | str = "auto",
        *,
        mode: str = "extended",
        preset: str = "graph",
        walk_kind: str = "plain",
        min_walk_length: int | None = None,
        max_walk_length: int | None = None,
        learning_rate: float | None = None,
        threshold: float | None = None,
        batch_size: int | None = None,
        init: str = "k-means++",
        init_size: int | None = None,
        resolution: float = 1.0,
        without: Collection[str] = (),
        walks_per_node: float | None = None,
        random_state: int | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.mode = mode
        self.preset = preset
        self.walk_kind = walk_kind
        self.min_walk_length = min_walk_length
        self.max_walk_length = max_walk_length
        self.learning_rate = learning_rate
        self.threshold = threshold
        self.batch_size = batch_size
        self.init = init
        self.init_size = init_size
        self.resolution = resolution
        self.without = without
        self.walks_per_node = walks_per_node
        self.random_state = random_state

    def fit(
        self, graph: object, y: None = None, *, progress: fitting.Progress | None = None
    ) -> Self:
        """Learn afresh from a `Graph`, a networkx graph or an adjacency matrix.

        Repeated edges, and the two directions of an edge, add up; self-loops are dropped. Only
        `walk_kind="directed"` follows direction. `y` is ignored. `progress` is called now and then
        with the share of the work that is done.
        """
        options, origin = self._checked(), as_graph(graph)
        self._learner = fitting.fit(origin, fitting.with_seed(options), progress)
        self._options = options
        self._origin: Graph | None = origin  # the defaults follow from it
        self._heard: Heard | None = None
        self._result: fitting.Result | None = None
        return self

    def fit_predict(
        self, graph: object, y: None = None, *, progress: fitting.Progress | None = None
    ) -> Ints:
        """Fit, and return `labels_`."""
        return self.fit(graph, progress=progress).labels_

    def partial_fit(self, walks: Iterable[Iterable[NodeId]], y: None = None) -> Self:
        """Learn on from walks, each a list of node ids, in batches of at most `batch_size`.

        An id that is new becomes a node. What `set_params` has changed since the last call is
        taken up, except that the mode, the seed, the first weights and paper mode's k are fixed.

        >>> model = Hippocluster(random_state=0).partial_fit([["a", "b", "c"], ["x", "y"]] * 5)
        >>> model.nodes_, model.labels_.tolist()
        (['a', 'b', 'c', 'x', 'y'], [0, 0, 0, 1, 1])
        """
        options = self._checked()
        if self.__sklearn_is_fitted__():
            learner, origin = self._learner_with(options), self._origin
            heard = self._heard or Heard(learner.graph)
        else:
            graph, seed = build_graph([], [], []), fitting.seed_of(fitting.with_seed(options))
            learner, origin = fitting.make(graph, resolve(options, None), seed), None
            heard = Heard(graph)
        numbered = heard.number(walks)
        self._learner, self._options, self._origin = learner, options, origin
        self._heard, self._result = heard, None
        width, size = len(heard.index), learner.settings.batch_size
        if not learner.seeded and len(numbered) >= learner.settings.first_neurons:
            # From all of the walks: the first batch alone may cover one corner of the graph.
            learner.weights.widen(width)
            learner.seed_rows(learner.vectors(Walks.of(numbered, width)))
        for first in range(0, len(numbered), size):
            batch = Walks.of(numbered[first : first + size], width)
            learner.learn(batch)
            if learner.settings.mode == "extended":
                heard.count_steps(batch)
            if learner.review_due(width):
                learner.use(heard.digest())
                learner.review()
        return self

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_learner")

    @property
    def nodes_(self) -> list[NodeId]:
        """Node ids, in the order of the other results: the graph's, then as walks brought them."""
        check_is_fitted(self)
        return list(self._heard.index if self._heard else self._learner.graph.ids)

    @property
    def labels_(self) -> Ints:
        """Each node's cluster, or -1 where no neuron has a weight to it."""
        return self._read().read_out.labels.astype(np.int64)

    @property
    def confidence_(self) -> Floats:
        """Each node's membership of its own cluster, from 0 to 1."""
        return self._read().read_out.confidence.copy()

    @property
    def memberships_(self) -> "sparse.csr_array[np.float64]":
        """Soft memberships, of shape (nodes, clusters). An assigned node's row adds up to 1."""
        return self._read().memberships.by_node()

    @property
    def weights_(self) -> "sparse.csr_array[np.float64]":
        """W, of shape (clusters, nodes)."""
        return self._read().weights.by_node().T.tocsr()

    @property
    def n_clusters_(self) -> int:
        """The number of neurons, given or found."""
        return self._read().weights.n_neurons

    def _checked(self) -> Options:
        # Not `get_params`, which would inspect the signature again for every small batch.
        return {p.name: p.check(getattr(self, p.name)) for p in PARAMETERS}

    def _learner_with(self, options: Options) -> Learner:
        """The learner so far, or a copy that has taken up changed options."""
        learner, paper = self._learner, options["mode"] == "paper"
        changed = [p for p in PARAMETERS if options[p.name] != self._options[p.name]]
        for p in changed:
            # The mode, since paper mode keeps no count of the steps that a review would need.
            if not p.live or p.name == "mode" or (paper and p.name == "n_clusters"):
                raise InputError(
                    f"{p.label} ({p.name}) cannot change between calls of partial_fit. Set it "
                    f"back to {self._options[p.name]!r}, or begin afresh with fit or a new model."
                )
        if not changed:
            return learner
        k = learner.settings.n_clusters if paper else options["n_clusters"]
        return fitting.reconfigured(learner, resolve({**options, "n_clusters": k}, self._origin))[0]

    def _read(self) -> fitting.Result:
        """Results are worked out when first asked for, so that `partial_fit` costs its walks."""
        check_is_fitted(self)
        if self._result is None:
            learner = self._learner
            if self._heard:
                learner = learner.copy()
                learner.use(self._heard.graph())
            self._result = fitting.result(learner)
        return self._result
