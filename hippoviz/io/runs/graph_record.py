"""Storing a graph without loss, as JSON values and arrays."""

from typing import Any

from numpy.typing import NDArray

from hippoviz.graph.graph import Graph, build_graph
from hippoviz.io.runs.run_checks import check_graph
from hippoviz.run.commands import frozen

_TEXTS = "labels", "truth_names", "notes"


def to_record(graph: Graph, name: str, arrays: dict[str, NDArray[Any]]) -> dict[str, Any]:
    """Returns the JSON part, and adds the rest to `arrays` under `name`."""
    own: dict[str, Any] = dict(zip(("sources", "targets", "weights"), graph.edges(), strict=True))
    own |= {part: getattr(graph, part) for part in ("present", "truth", "positions")}
    arrays |= {f"{name}/{part}": array for part, array in own.items() if array is not None}
    record = {part: getattr(graph, part) for part in ("name", "ids", "weighted", *_TEXTS)}
    return record | {"directed": graph.forward is not None, "attributes": dict(graph.attributes)}


def from_record(record: dict[str, Any], name: str, arrays: dict[str, NDArray[Any]]) -> Graph:
    ids = [frozen(node) for node in record["ids"]]
    present, truth, positions = (
        arrays.get(f"{name}/{p}") for p in ("present", "truth", "positions")
    )
    texts: dict[str, Any] = {
        part: None if record[part] is None else tuple(map(str, record[part])) for part in _TEXTS
    }
    graph = build_graph(
        ids,
        *(arrays[f"{name}/{part}"] for part in ("sources", "targets", "weights")),
        directed=bool(record["directed"]),
        weighted=bool(record["weighted"]),
        name=str(record["name"]),
        attributes={key: tuple(values) for key, values in record["attributes"].items()},
        present=present,
        truth=truth,
        positions=positions,
        **texts,
    )
    check_graph(graph)
    return graph
