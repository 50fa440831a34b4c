"""`Hippocluster`: the learner with scikit-learn's conventions."""

from collections.abc import Collection, Iterable
from dataclasses import asdict
from typing import Any, Self

import numpy as np
from scipy import sparse
from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils.validation import check_is_fitted

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.convert import as_graph
from hippoviz.graph.graph import Graph, NodeId, build_graph
from hippoviz.learn import fitting, old_pickles
from hippoviz.learn.algorithm import Learner
from hippoviz.learn.extended.learner import ExtendedLearner
from hippoviz.learn.levels.stack import stack_levels
from hippoviz.learn.observed_graph import ObservedGraph, checked_chunks
from hippoviz.learn.parameters import PARAMETERS
from hippoviz.learn.paths import learning, observed_paths
from hippoviz.learn.pieces import with_later_pieces_off
from hippoviz.learn.settings import Options, Settings, resolve
from hippoviz.learn.update.change import Change
from hippoviz.learn.update.live_graph import LiveGraph
from hippoviz.learn.update.updater import Updater, learned_on
from hippoviz.parameters import documented

_PICKLE_FORMAT = 2
_LEARNED = "_learner", "_options", "_origin", "_observed", "_updater", "_result", "_levels"


class Hippocluster(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Cluster a graph by tuning neurons to its random walks (Chalmers and Luczak).

    Each walk is a unit vector x over the nodes. The neuron c with the largest response `W @ x`
    moves towards it, `W[c] = (1 - η) W[c] + η x`. Rows are then normalised and weak weights pruned.
    A node belongs to the neuron that it has the strongest weight to. That is `mode="paper"`. The
    default, `mode="extended"`, also recruits, merges, splits and retires neurons, so that it finds
    the number of clusters, and lets a node's neighbours vote on its cluster.

    A parameter that is left at None gets a value that suits the graph.

    Parameters
    ----------
    {parameters}

    Attributes
    ----------
    nodes_ : list
        The node ids, in the order of all the other results.
    labels_ : ndarray of shape (n_nodes,)
        Each node's cluster, or -1 if it has none.
    levels_ : list of ndarrays of shape (n_nodes,)
        Nested labelings, finest first. The first is `labels_`, and a flat graph has no other.
    confidence_ : ndarray of shape (n_nodes,)
        Each node's membership of its own cluster, from 0 to 1.
    memberships_ : sparse array of shape (n_nodes, n_clusters_)
        Soft memberships. The row of a node that has a cluster adds up to 1.
    weights_ : sparse array of shape (n_clusters_, n_nodes)
        The weight matrix W. Row c is the place field of neuron c.
    n_clusters_ : int
        The number of neurons, as given or as found.

    Notes
    -----
    A node is left with no cluster if all its weights were pruned, or in extended mode if it has no
    edges. In paper mode a neuron may end with no nodes, so there may be fewer labels than neurons,
    and `n_clusters="auto"` costs a short fit for each value that it tries. The first fit after
    installing takes some seconds longer, since it compiles the learner.

    Examples
    --------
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
        """Learn the clusters of a graph, forgetting anything learned before.

        Parameters
        ----------
        graph : Graph, networkx graph, or square matrix
            Repeated edges, and the two directions of an edge, add up. Self-loops are dropped.
            Only `walk_kind="directed"` follows direction.
        y : None
            Ignored. It is there for scikit-learn's tools.
        progress : callable, optional
            It is called now and then with the share of the work that is done, from 0 to 1.

        Returns
        -------
        self
        """
        options, origin = self._checked(), as_graph(graph)
        self._learner = fitting.fit(origin, fitting.with_seed(options), progress)
        self._options = options
        self._origin: Graph | None = origin  # the defaults follow from it
        self._observed: ObservedGraph | None = None
        self._result: fitting.Result | None = fitting.result(self._learner)
        self._updater = self._new_updater()  # now, so that a first update is as cheap as any
        return self

    def fit_predict(
        self, graph: object, y: None = None, *, progress: fitting.Progress | None = None
    ) -> Ints:
        """Call `fit` with these arguments, and return `labels_`."""
        return self.fit(graph, progress=progress).labels_

    def partial_fit(self, walks: Iterable[Iterable[NodeId]], y: None = None) -> Self:
        """Learn more from recorded walks. No graph is needed.

        Parameters
        ----------
        walks : iterable of lists of node ids
            They are taken in batches of at most `batch_size`. A new id becomes a node.
        y : None
            Ignored. It is there for scikit-learn's tools.

        Returns
        -------
        self

        Notes
        -----
        Extended mode learns which nodes share a path, where that says more than the steps do. What
        it remembers grows with the number of nodes, and not with the number of walks.

        If a list holds a bad walk, nothing is learned from the list. Extended mode reads a
        generator, or anything else that has no length, a little at a time. If that gives a bad walk
        or raises an error, all the walks before it have been learned. Paper mode, and extended mode
        with `without=["paths"]`, read a generator to its end first, and treat it as a list.

        Changes made with `set_params` between calls take effect. The mode, the seed, the first
        weights and paper mode's `n_clusters` cannot be changed in that way.

        Examples
        --------
        >>> model = Hippocluster(random_state=0).partial_fit([["a", "b", "c"], ["x", "y"]] * 5)
        >>> model.nodes_, model.labels_.tolist()
        (['a', 'b', 'c', 'x', 'y'], [0, 0, 0, 1, 1])
        """
        options = self._checked()
        if self.__sklearn_is_fitted__() and (updater := self._updated):
            self._learner = updater.learner(updater.graph.frozen())
        self._updater = None
        if self.__sklearn_is_fitted__():
            learner, origin = self._learner_with(options), self._origin
            observed = self._observed or ObservedGraph(learner.graph)
        else:
            graph, seed = build_graph([], [], []), fitting.seed_of(fitting.with_seed(options))
            learner, origin = fitting.make(graph, resolve(options, None), seed), None
            observed = ObservedGraph(graph)
        observed = learning.suited(observed, learner)
        for chunk in checked_chunks(walks, streaming=learner.settings.uses("paths")):
            self._learner, self._options, self._origin = learner, options, origin
            self._observed, self._result = observed, None
            learning.learn(learner, observed, observed.number(chunk))
        return self

    def update(
        self,
        *,
        add_edges: Iterable[Iterable[object]] = (),
        remove_edges: Iterable[Iterable[object]] = (),
        remove_nodes: Iterable[NodeId] = (),
    ) -> Self:
        """Change the fitted graph, and bring the clusters up to date.

        Walks start where the graph changed, and only the clusters that they disturb are reviewed.
        So a small change costs little, however large the graph is. Other clusters keep their
        nodes and their numbers. The graph that was given to `fit` is not changed.

        Parameters
        ----------
        add_edges : iterable of (u, v) or (u, v, weight)
            A new id becomes a node. If the edge is there already, the weights add up.
        remove_edges : iterable of (u, v)
            Removals come first, so an edge that is removed and added gets a new weight.
        remove_nodes : iterable of node ids
            They go with their edges, and leave `nodes_`.

        Returns
        -------
        self

        Raises
        ------
        InputError
            For an unknown node or edge, or a weight that is not above zero. Nothing is changed.

        Notes
        -----
        The number of a cluster that has gone stays unused until a new cluster takes it. So the
        labels may have gaps, where `memberships_` and `weights_` are empty. In paper mode, or with
        `n_clusters` given, the neurons learn on from walks over the whole graph, which costs about
        as much as a fit. The parameters are those that the model was fitted with.

        Examples
        --------
        >>> import networkx as nx
        >>> model = Hippocluster(random_state=0).fit(nx.barbell_graph(8, 0))
        >>> model = model.update(add_edges=[("new", 12), ("new", 13)], remove_nodes=[0])
        >>> cluster = dict(zip(model.nodes_, model.labels_.tolist()))
        >>> cluster["new"] == cluster[12], 0 in cluster
        (True, False)
        """
        check_is_fitted(self)
        if self._observed:
            raise InputError("update needs a model that was last given a graph, and not walks.")
        learner = self._learner
        if (kind := learner.settings.walk_kind) in ("directed", "recorded"):
            lost = "the direction of edges" if kind == "directed" else "recorded paths"
            raise InputError(f"update does not keep {lost}. Call fit again instead.")
        updater = self._updater or self._new_updater()
        graph = updater.graph if updater else LiveGraph(learner.graph)
        asked = {"add": add_edges, "remove": remove_edges, "remove_nodes": remove_nodes}
        change = Change.of(graph.index, len(graph.ids), **asked)
        left = len(graph.index) + len(change.new_ids) - len(change.removed_nodes)
        if left < learner.settings.n_clusters:
            raise InputError(f"That would leave {left:,} nodes, which is fewer than n_clusters.")
        if updater:
            updater.update(change)
        else:
            self._learner = learned_on(learner, graph, change)
        self._updater, self._result = updater, None
        return self

    def __getstate__(self) -> dict[str, Any]:
        """Plain data, so that a pickle does not depend on the learner's classes."""
        state = {name: value for name, value in vars(self).items() if name not in _LEARNED}
        if self.__sklearn_is_fitted__():
            learner = self._learner
            state["_fitted"] = {
                "graph": learner.graph,
                "settings": asdict(learner.settings),
                "seed": learner.seed,
                "arrays": learner.state(),
                "options": self._options,
                "origin": self._origin,
                "observed": self._observed and self._observed.state(),
                "updated": self._updated and (self._updated.graph.frozen(), self._updated.state()),
            }
        return state | {"_format": _PICKLE_FORMAT}

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = dict(state) if "_format" in state else old_pickles.upgraded(state)
        if (version := state.pop("_format")) > _PICKLE_FORMAT:
            raise InputError(
                "This model was saved by a newer hippoviz. Update hippoviz to open it."
            )
        if version < _PICKLE_FORMAT and state["mode"] != "paper":
            state = with_later_pieces_off(state, version)
        if saved := state.pop("_fitted", None):
            if version < _PICKLE_FORMAT and saved["options"]["mode"] != "paper":
                saved |= {
                    n: with_later_pieces_off(saved[n], version) for n in ("settings", "options")
                }
            settings = Settings(**saved["settings"])
            self._learner = fitting.make(saved["graph"], settings, saved["seed"])
            self._learner.restore(saved["arrays"])
            self._options, self._origin, self._result = saved["options"], saved["origin"], None
            self._observed = saved["observed"] and observed_paths.restored(saved["observed"])
            self._updater, options = None, {**self._options, "random_state": saved["seed"]}
            if updated := saved.get("updated"):
                self._updater = Updater(updated[0], options, updated[1])
        self.__dict__.update(state)

    def __sklearn_is_fitted__(self) -> bool:
        return hasattr(self, "_learner")

    @property
    def nodes_(self) -> list[NodeId]:
        """Node ids, in the order of the other results: the graph's, then as walks brought them."""
        check_is_fitted(self)
        if self._updated:
            return self._updated.graph.node_ids()
        return list(self._observed.index if self._observed else self._learner.graph.ids)

    @property
    def labels_(self) -> Ints:
        """Each node's cluster, or -1 where no neuron has a weight to it."""
        check_is_fitted(self)
        if self._updated:
            return self._updated.current_labels().astype(np.int64)
        return self._read().read_out.labels.astype(np.int64)

    @property
    def levels_(self) -> list[Ints]:
        """Nested labelings, finest first, worked out when first asked for. See docs/levels.md."""
        result, learner = self._read(), self._learner
        known = vars(self).get("_levels")
        if known is None or known[0] is not result:
            graph = self._observed.graph() if self._observed else learner.graph
            graph = self._updated.graph.frozen() if self._updated else graph
            levels = stack_levels(graph, self.labels_, learner.settings, learner.seed)
            known = self._levels = result, levels
        return [level.copy() for level in known[1]]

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
        check_is_fitted(self)
        if self._updated:
            return int(np.count_nonzero(self._updated.sums[:, 2] > 0.5))
        return self._read().weights.n_neurons

    @property
    def _updated(self) -> Updater | None:
        """After an update the updater has the graph and the clusters, in place of the learner."""
        return self._updater if self._updater and self._updater.updates else None

    def _new_updater(self) -> Updater | None:
        if not isinstance(learner := self._learner, ExtendedLearner):
            return None
        return Updater.after(learner, self._read(), {**self._options, "random_state": learner.seed})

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
        if self._result is None and self._updated:
            self._result = self._updated.result()
        if self._result is None:
            learner = self._learner
            if self._observed:
                learner = learning.up_to_date(learner, self._observed)
            self._result = fitting.result(learner)
        return self._result


Hippocluster.__doc__ = documented(Hippocluster.__doc__, PARAMETERS)
