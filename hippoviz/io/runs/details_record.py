"""Storing the types and the edges' attributes that a graph's file had."""

from typing import Any

from numpy.typing import NDArray

from hippoviz.graph.file_details import TYPES, EdgeValues, FileDetails
from hippoviz.io.runs.run_checks import require, within

_PREFIX = "details/"


def to_record(details: FileDetails, arrays: dict[str, NDArray[Any]]) -> dict[str, Any]:
    """Returns the JSON part, and adds the rest to `arrays`."""
    arrays |= {f"{_PREFIX}sources": details.sources, f"{_PREFIX}targets": details.targets}
    edges = []
    for number, (name, values) in enumerate(details.edge_attributes.items()):
        arrays[f"{_PREFIX}{number}"] = values.codes
        edges.append({"name": name, "type": values.type, "texts": list(values.texts)})
    return {"node_types": dict(details.node_types), "edge_attributes": edges}


def from_record(record: dict[str, Any], arrays: dict[str, NDArray[Any]], size: int) -> FileDetails:
    """`size` is the number of the graph's nodes."""
    sources, targets = arrays[f"{_PREFIX}sources"], arrays[f"{_PREFIX}targets"]
    fits = sources.ndim == 1 and sources.shape == targets.shape
    require(fits and within(sources, 0, size) and within(targets, 0, size), "the file's edges")
    attributes = {}
    for number, given in enumerate(record["edge_attributes"]):
        texts, codes = list(map(str, given["texts"])), arrays[f"{_PREFIX}{number}"]
        fits = codes.shape == sources.shape and given["type"] in (None, *TYPES)
        require(fits and within(codes, 0, len(texts)), "the edges' attributes")
        attributes[str(given["name"])] = EdgeValues(texts, codes, given["type"])
    require(all(type_ in TYPES for type_ in record["node_types"].values()), "the types")
    return FileDetails(record["node_types"], sources, targets, attributes)
