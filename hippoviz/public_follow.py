"""`follow`: the clusters of a network at each step of its time, as a table."""

import os
from datetime import timedelta
from typing import Any

import numpy as np
import pandas as pd

from hippoviz.arrays import Floats
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.graph.recording import TimedEdges
from hippoviz.io.export.over_time import EVENT_COLUMNS, ClustersOverTime
from hippoviz.io.read.data_frame import read_data_frame
from hippoviz.io.read.graph_file import read_graph
from hippoviz.learn import fitting
from hippoviz.learn.follow.follower import all_moves
from hippoviz.learn.follow.pace import paced, timed_edges
from hippoviz.learn.follow.steps import TimeSteps


def follow(
    source: str | os.PathLike[str] | pd.DataFrame | Graph,
    *,
    every: float | str | timedelta | None = None,
    memory: float | None = None,
    time: str | int | None = None,
    resolution: float = 1.0,
    random_state: int | None = None,
    progress: fitting.Progress | None = None,
    return_events: bool = False,
) -> Any:
    """Follow the clusters of a network whose edges have times.

    One learner lives through the whole stream. Old edges fade, and a node leaves when it has none
    left. A cluster keeps its number while it lives, and no number is given twice.

    Parameters
    ----------
    source : path, DataFrame or Graph
        Timed edges, in any order. For a file that needs more options, pass what `read_graph` gives.
    every : number, str or timedelta, optional
        The length of a step: in the unit of the times, or as "30m" or "7d". Steps are counted from
        the first time. By default it is the shortest in which a node meets about four others.
    memory : float, optional
        The half-life of an edge, in steps. By default it is longer where steps are sparser.
    time : str or int, optional
        The column of times, by name or number, where it cannot be told.
    resolution : float, default=1.0
        Above 1 gives more and smaller clusters, and below 1 fewer and larger ones.
    random_state : int, optional
        The same seed gives the same result.
    progress : callable, optional
        It is called after each step with the share of the work that is done, from 0 to 1.
    return_events : bool, default=False
        Whether to return the events too.

    Returns
    -------
    clusters : DataFrame
        The columns "time", "node" and "cluster". `time` is a step's start, and each node that is
        active in the step has a row. Its `attrs` have the "every" and "memory" that were used.
    events : DataFrame, only with `return_events`
        The columns "time", "event", "cluster", "other" and "size". An event is a "birth", "growth",
        "shrinking", "merge", "split" or "death". `other` is the cluster that merged into `cluster`,
        or split off from it.

    Notes
    -----
    A step with no event is skipped, and nothing fades in it. So a night is no reason to forget.

    Examples
    --------
    >>> from hippoviz import generate
    >>> clusters = follow(generate("school-day"), every="15m", memory=1, random_state=0)
    >>> counts = clusters.groupby("time").cluster.nunique()
    >>> counts[["2024-09-02 11:45", "2024-09-02 12:45"]].tolist()
    [6, 2]
    """
    options = fitting.with_seed({"resolution": resolution, "random_state": random_state})
    graph = paced(_graph_of(source, time), every, memory)
    steps = TimeSteps(timed_edges(graph))
    found = ClustersOverTime(graph, steps, all_moves(steps, options, progress))
    times, (nodes, clusters) = _times(steps.starts, steps.edges), zip(*found.active(), strict=True)
    ids = pd.Index(graph.ids, tupleize_cols=False)
    table = pd.DataFrame(
        {
            "time": times.repeat([len(active) for active in nodes]),
            "node": ids[np.concatenate(nodes)],
            "cluster": np.concatenate(clusters),
        }
    )
    table.attrs |= steps.pace._asdict()
    if not return_events:
        return table
    rows = [(times[e.step], e.kind, e.cluster, e.other, e.size) for e in found.events()]
    return table, pd.DataFrame(rows, columns=list(EVENT_COLUMNS)).astype({"other": "Int64"})


def _graph_of(source: Any, time: str | int | None) -> Graph:
    if isinstance(source, pd.DataFrame):
        return read_data_frame(source, time=time, own_ids=True)
    if not isinstance(source, Graph):
        return read_graph(source, time=time)
    if time is not None:
        raise InputError("A Graph has its times already. Give time= to read_graph instead.")
    return source


def _times(starts: Floats, edges: TimedEdges) -> "pd.Index[Any]":
    """Dates where the source had dates, and otherwise numbers in its unit."""
    if not edges.wrote_dates:
        whole = bool((starts == np.rint(starts)).all() and np.abs(starts).max() < 2**62)
        return pd.Index(starts.astype(np.int64) if whole else starts)
    microseconds = np.rint(starts * 1e6).astype(np.int64)
    if not edges.dated:
        return pd.Index(microseconds.astype("timedelta64[us]"))
    return pd.DatetimeIndex(microseconds.astype("datetime64[us]")).tz_localize(edges.zone or None)
