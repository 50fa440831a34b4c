"""The chart of quality over time, and the figures beside the Play button."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from hippoviz.analysis.metrics import overlap
from hippoviz.graph.recording import TimedEdges
from hippoviz.learn.modularity import modularity
from hippoviz.run.frame import Frame
from hippoviz.run.history import Scores
from hippoviz.ui.state.caches.levels import CoarseLevel
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.tuning.knobs import described, differences
from hippoviz.ui.views.packing import Json
from hippoviz.words import count

_MOST_POINTS, _MOST_MARKS = 300, 40


def measure(frame: Frame) -> tuple[str, float]:
    return frame.scores.measure, frame.scores.above_chance


def quality(explorer: Explorer, title: str, forks: Sequence[tuple[str, Frame]]) -> Json:
    """The other curves are those of runs that are compared, or else of earlier runs."""
    frame = explorer.frame
    others = [{"title": title, **_curve(_past_and_future(f)[0])} for title, f in forks]
    if explorer.ghosts and not forks:
        now = described(frame, explorer.source)
        for ghost in explorer.ghosts:
            words = ", ".join(differences(ghost.settings, now)) or "the same settings"
            others.append({"title": f"Before: {words}", **_curve(ghost.history)})
        differing = (words for g in explorer.ghosts for words in differences(now, g.settings))
        title = f"Now: {', '.join(dict.fromkeys(differing))}".removesuffix(": ")
    past, future = _past_and_future(frame)
    marks = [event for event in frame.events[-_MOST_MARKS:] if event.command.action != "move_node"]
    return {
        "measure": measure(frame)[0],
        "past": _curve(past),
        "future": _curve(future),
        "title": title,
        "others": others,
        "marks": [{"batch": event.batch, "text": event.summary} for event in marks],
    }


def _past_and_future(frame: Frame) -> tuple[list[Scores], list[Scores]]:
    now, history = frame.scores, frame.history
    first = bisect_left(history, now.moment, key=lambda point: point.moment)
    stop = bisect_right(history, now.moment, key=lambda point: point.moment)
    return [*history[:first], now], [now, *history[stop:]]


def _curve(points: Sequence[Scores]) -> Json:
    # A power of two, so that the points kept do not flicker from frame to frame.
    stride = 1 << ((len(points) - 1) // _MOST_POINTS).bit_length()
    kept = [*points[:-1:stride], points[-1]]
    return {"x": [p.batch for p in kept], "y": [round(p.above_chance, 4) for p in kept]}


def figures(frame: Frame, coarse: CoarseLevel | None) -> list[Json]:
    """The score and the number of clusters are those of the level that is shown."""
    scores, (name, value) = frame.scores, measure(frame)
    clusters, nmi, where = scores.clusters, scores.nmi, ""
    if coarse:
        table = overlap(frame.graph, coarse.read_out.labels)
        value = max(0.0, table.ami() if table else modularity(frame.graph, coarse.read_out.labels))
        nmi = table.nmi() if table else None
        clusters, where = coarse.clusters, f"At level {coarse.level}. "
    unassigned = count(scores.unassigned, "unassigned node")
    details = f"{unassigned}, {count(scores.stored_weights, 'stored weight')}."
    walks = f"{scores.walks / scores.nodes:,.1f} for each node so far"
    rows = [
        (
            "Batch",
            f"{scores.batch:,}",
            f"{count(frame.settings.batch_size, 'walk')} each, and {walks}.",
        ),
        (name, f"{value:.2f}", where + _meaning(nmi)),
        ("Clusters", f"{clusters:,}", where + details),
    ]
    if isinstance(edges := frame.graph.recording, TimedEdges) and edges.pace:
        rows[:1] = [
            ("Step", f"{scores.batch:,}", "Steps in which nothing happened are not counted."),
            ("Nodes", f"{scores.nodes:,}", "Those whose edges have not yet faded away."),
        ]
    return [{"label": label, "value": text, "help": help} for label, text, help in rows]


def _meaning(nmi: float | None) -> str:
    if nmi is None:
        return (
            "How much more of the edges lie inside clusters than if the clusters were drawn by "
            "lot. No true groups are known for this graph."
        )
    return (
        "How well the clusters match the true groups: 0 is no better than chance, and 1 is "
        f"perfect. This is AMI. The paper's measure, NMI, is {nmi:.2f}; it is not 0 for chance."
    )
