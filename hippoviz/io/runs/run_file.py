"""The `.hippo` file: a zip of a JSON document and plain arrays, as docs/run-files.md describes."""

import io
import json
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import asdict, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hippoviz.analysis.cluster_names import LONGEST_NAME, NamedGroup
from hippoviz.analysis.metrics import estimated_ami
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.graph.recording import TimedEdges
from hippoviz.io.runs import recording_record, run_checks
from hippoviz.io.runs.event_records import from_records, to_records
from hippoviz.io.runs.graph_record import from_record, to_record
from hippoviz.io.source import limits
from hippoviz.io.source.files import RUN_DOCUMENT, is_run_file
from hippoviz.learn.algorithm import Batch
from hippoviz.learn.fitting import with_seed
from hippoviz.learn.pieces import with_later_pieces_off
from hippoviz.learn.settings import Settings
from hippoviz.learn.walks.sampling import Walks
from hippoviz.run.history import History, Scores
from hippoviz.run.state import Moment, NeuronReport, Snapshot
from hippoviz.run.timeline import Timeline

VERSION = 2
MOST_BYTES = 4 * 2**30

Arrays = dict[str, NDArray[Any]]


def dump(timeline: Timeline) -> bytes:
    """The bytes of a `.hippo` file. Of the learner's states, only the present one is stored."""
    now, start = timeline.state.snapshot(), timeline.start
    arrays: Arrays = {f"learner/{name}": array for name, array in now.learner.items()}
    arrays["styles"] = now.styles
    arrays["history"] = np.array(timeline.history.points, dtype=np.float64)  # None becomes NaN
    if now.last:
        walks = now.last.walks
        taken = np.arange(walks.nodes.shape[1]) < walks.lengths[:, None]
        arrays |= {"walks": np.where(taken, walks.nodes, -1), "winners": now.last.winners}
    graphs = {"start": start.graph} | ({} if now.graph is start.graph else {"now": now.graph})
    document = {
        "version": VERSION,
        "graphs": {name: to_record(graph, name, arrays) for name, graph in graphs.items()},
        "start": {"options": start.options, "k": start.settings.n_clusters},
        "events": list(to_records(timeline.events, start.graph)),
        "end": timeline.end,
        "now": {
            "moment": now.moment,
            "options": now.options,
            "settings": asdict(now.settings),
            "report": now.report,
        },
    }
    if start.graph.recording:
        document["recording"] = recording_record.to_record(start.graph.recording, arrays)
    document["names"] = [(name, nodes) for name, nodes in timeline.annotations.names]
    if timeline.moves:
        arrays["moves"] = np.concatenate(timeline.moves, axis=1)
        arrays["moves_in_step"] = np.array([moves.shape[1] for moves in timeline.moves])
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(RUN_DOCUMENT, json.dumps(document, default=_plain))
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)
    return packed.getvalue()


def load(data: bytes) -> Timeline:
    with _opened(data) as (document, arrays):
        graphs = _graphs(document, arrays)
        snapshot = _snapshot(document["now"], graphs.get("now", graphs["start"]), arrays)
        events = list(from_records(document["events"], graphs["start"]))
        history = History()
        history.points = [_scores(row, graphs["start"]) for row in arrays["history"].tolist()]
        run_checks.check_timeline(snapshot.moment, events, history.points, document["end"])
        start = document["start"]
        timeline = Timeline(graphs["start"], with_seed(start["options"]), start["k"])
        if steps := timeline.state.steps:
            timeline.moves = _moves(arrays)
            run_checks.check_following(snapshot, timeline.moves, document["end"], len(steps))
        timeline.resume(snapshot, events, history, document["end"])
        timeline.annotate(names=tuple(_named_group(*pair) for pair in document.get("names", ())))
        timeline.frame()  # a state that cannot be shown should fail here, as damage
        return timeline


def load_graph(data: bytes) -> Graph:
    """The graph that the run began with."""
    with _opened(data) as (document, arrays):
        graph = _graphs(document, arrays)["start"]
        if isinstance(edges := graph.recording, TimedEdges):
            return replace(graph, recording=replace(edges, pace=None))
        return graph


def _graphs(document: dict[str, Any], arrays: Arrays) -> dict[str, Graph]:
    graphs = {name: from_record(g, name, arrays) for name, g in document["graphs"].items()}
    if record := document.get("recording"):
        size = min(len(graph.ids) for graph in graphs.values())
        recording = recording_record.from_record(record, arrays, size)
        return {name: replace(graph, recording=recording) for name, graph in graphs.items()}
    return graphs


def _named_group(name: object, nodes: list[int]) -> NamedGroup:
    group = NamedGroup(str(name)[:LONGEST_NAME], np.array(nodes))
    run_checks.require(group.nodes.ndim == 1 and run_checks.within(group.nodes, 0, 2**31), "names")
    return group


def _moves(arrays: Arrays) -> list[NDArray[Any]]:
    if "moves" not in arrays:
        return []
    return np.split(arrays["moves"], np.cumsum(arrays["moves_in_step"])[:-1], axis=1)


class _NewerError(InputError):
    pass


@contextmanager
def _opened(data: bytes) -> Iterator[tuple[dict[str, Any], Arrays]]:
    """Unpack a run. Errors raised here or in the caller's block are reported as a damaged file."""
    if not is_run_file(data):
        raise InputError("This is not a saved hippoviz run, or its beginning is damaged.")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if size > min(MOST_BYTES, max(limits.FREE_BYTES, limits.MAX_RATIO * len(data))):
                raise ValueError("it unpacks to more than any run of its size")
            document = json.loads(archive.read(RUN_DOCUMENT))
            if document["version"] > VERSION:
                raise _NewerError(
                    f"This run was saved by a newer hippoviz, in format {document['version']}; "
                    f"this one reads up to format {VERSION}. Update hippoviz to open it."
                )
            arrays = {
                name.removesuffix(".npy"): np.load(io.BytesIO(archive.read(name)))
                for name in archive.namelist()
                if name.endswith(".npy")
            }
        yield _upgraded(document), arrays
    except _NewerError:
        raise
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError) as error:
        raise InputError(
            "The saved run is damaged or was cut short, and cannot be opened."
        ) from error
    except (
        LookupError,
        TypeError,
        ValueError,
        ArithmeticError,
        AttributeError,
        MemoryError,
    ) as error:
        cause = f"{error} is missing" if isinstance(error, KeyError) else str(error).rstrip(".")
        raise InputError(f"The saved run is damaged, and cannot be opened: {cause}.") from error


def _upgraded(document: dict[str, Any]) -> dict[str, Any]:
    """Switch off the pieces that extended mode has gained since, so the run replays as it was."""
    version = document["version"]
    for holder, key in (("start", "options"), ("now", "options"), ("now", "settings")):
        document[holder][key] = with_later_pieces_off(document[holder][key], version)
    for event in document["events"]:
        if "without" in event["arguments"]:
            event["arguments"] = with_later_pieces_off(event["arguments"], version)
    return document


def _snapshot(now: Mapping[str, Any], graph: Graph, arrays: Arrays) -> Snapshot:
    settings = Settings(**{**now["settings"], "without": tuple(now["settings"]["without"])})
    prefix = "learner/"
    learner = {n.removeprefix(prefix): array for n, array in arrays.items() if n.startswith(prefix)}
    last = None
    if "walks" in arrays:
        nodes = arrays["walks"]
        last = Batch(Walks(nodes, (nodes >= 0).sum(axis=1), len(graph.ids)), arrays["winners"])
    snapshot = Snapshot(
        Moment(*now["moment"]), graph, with_seed(now["options"]), settings, learner,
        arrays["styles"], last, NeuronReport(int(now["report"][0]), str(now["report"][1])),
    )  # fmt: skip
    run_checks.check_snapshot(snapshot)
    return snapshot


def _scores(row: list[float], graph: Graph) -> Scores:
    """A row of version 1 ends before AMI, which is then estimated from the rest."""
    values: dict[str, Any] = dict(zip(Scores._fields, row, strict=False))
    nmi, modularity, ami = values.pop("nmi"), values.pop("modularity"), values.pop("ami", None)
    counts = {name: int(value) for name, value in values.items()}
    if np.isnan(nmi):
        return Scores(nmi=None, modularity=modularity, ami=None, **counts)
    if ami is None and graph.truth is not None:
        classes = np.bincount(graph.truth[graph.present] + 1)[1:].astype(np.float64)
        clusters, alone = min(counts["clusters"], graph.n_nodes), counts["unassigned"]
        ami = estimated_ami(nmi, classes, clusters, min(max(alone / counts["nodes"], 0), 1))
    return Scores(nmi=nmi, modularity=modularity, ami=ami, **counts)


def _plain(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise InputError(
        f"A run with the node id {value!r} cannot be saved. Ids must be text, numbers, or tuples "
        "of those."
    )
