"""Building a `Draft` for the formats that list nodes and edges one by one, with attributes."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from hippoviz.arrays import Floats
from hippoviz.errors import InputError
from hippoviz.io.read.draft.draft import FILE_ID, Draft, ReadOptions, find_positions, to_positions
from hippoviz.io.read.draft.headings import (
    LABELS,
    WEIGHTS,
    choose,
    find_name,
    is_end_heading,
    is_time_heading,
    simplified,
)
from hippoviz.io.read.draft.numbers import is_number, to_weights
from hippoviz.io.read.draft.times import EdgeTimes, TimeCells, to_times
from hippoviz.io.source.limits import MAX_ATTRIBUTES
from hippoviz.io.source.phrases import quote, quote_few
from hippoviz.words import count


class DraftBuilder:
    """Call `add_node` and `add_edge` in any order, each with its line `number`, then `build`."""

    def __init__(self, notes: list[str], unit: str = "Line") -> None:
        self.notes = notes
        self.unit = unit  # what `number` counts, for messages; "Entry" in JSON
        self.nodes: dict[str, int] = {}
        # Node and edge values are held by attribute, then by position.
        self.node_values: dict[str, dict[int, str]] = defaultdict(dict)
        self.points: dict[int, tuple[str | None, str | None]] = {}
        self.ends: list[str] = []  # each edge's source, then its target
        self.numbers: list[int] = []
        self.directed: list[bool | None] = []
        self.edge_values: dict[str, dict[int, str]] = defaultdict(dict)
        self.spells: list[tuple[str, str]] = []  # each edge's start and end, if the format has them
        self.repeats: list[str] = []

    def add_node(
        self,
        id_: str | None,
        values: Mapping[str, str],
        number: int,
        point: tuple[str | None, str | None] | None = None,
    ) -> None:
        if not id_:
            raise InputError(f"{self.unit} {number} has a node with no id.")
        if id_ in self.nodes:
            self.repeats.append(id_)
        node = self.nodes.setdefault(id_, len(self.nodes))
        _store(self.node_values, node, values)
        if point is not None:
            self.points[node] = point

    def add_edge(
        self,
        source: str | None,
        target: str | None,
        values: Mapping[str, str],
        number: int,
        directed: bool | None = None,
    ) -> None:
        if not source or not target:
            end = "target" if source else "source"
            raise InputError(f"{self.unit} {number} has an edge with no {end}.")
        _store(self.edge_values, len(self.numbers), values)
        self.ends += source, target
        self.numbers.append(number)
        self.directed.append(directed)

    def build(
        self,
        options: ReadOptions,
        *,
        directed: bool | None,
        generated_ids: bool = False,
        y_down: bool = False,
    ) -> Draft:
        """`directed` holds for edges that did not say. `y_down` flips the coordinates' y axis.

        With `generated_ids`, the nodes' labels replace their ids if all are present and distinct.
        """
        nodes, declared = self.nodes, len(self.nodes)
        ends = np.array([nodes.setdefault(end, len(nodes)) for end in self.ends], dtype=np.int32)
        ids = list(nodes)
        if 0 < declared < len(ids):
            added = count(len(ids) - declared, "node")
            self.notes.append(f"Added {added} named only by edges: {quote_few(ids[declared:], 3)}.")
        if repeats := quote_few(self.repeats, 3):
            self.notes.append(f"Merged nodes declared more than once: {repeats}.")
        if len(self.node_values) > MAX_ATTRIBUTES:
            self.notes.append(f"Kept only the first {MAX_ATTRIBUTES} node attributes.")
        attributes = {
            name: list(map(values.get, range(len(ids))))
            for name, values in list(self.node_values.items())[:MAX_ATTRIBUTES]
        }
        draft = Draft(ids, ends[::2], ends[1::2], self._weights(options), attributes=attributes)
        draft.directed, draft.times = directed, self._times(options)
        if any(given is not None for given in self.directed):
            default = directed is not False
            draft.directed = np.array([default if own is None else own for own in self.directed])
        if self.points:
            xs, ys = zip(*(self.points.get(n, (None, None)) for n in range(len(ids))), strict=True)
            draft.positions = to_positions(xs, ys) * (1, -1 if y_down else 1)
        else:
            draft.positions = find_positions(attributes)
        self._name_nodes(draft, generated_ids)
        return draft

    def _name_nodes(self, draft: Draft, generated_ids: bool) -> None:
        names = list(draft.attributes)
        found = find_name(names, LABELS)
        if found is None:
            return
        draft.labels = draft.attributes[names[found]]
        if not generated_ids or draft.labels == draft.ids:
            return
        for key in LABELS:
            if (found := find_name(names, [key])) is not None:
                distinct = [name for name in dict.fromkeys(draft.attributes[names[found]]) if name]
                if len(distinct) == len(draft.ids):
                    draft.attributes[FILE_ID], draft.ids = list(draft.ids), distinct
                    self.notes.append(f"Nodes are identified by their {quote(names[found])}.")
                    return
        self.notes.append("Labels are missing or repeated, so nodes are identified by their ids.")

    def _weights(self, options: ReadOptions) -> Floats | None:
        if options.weight is False:
            return None
        names = list(self.edge_values)
        if options.weight is not None and options.weight_chosen:
            name = names[choose(names, options.weight, "edge attribute")]
        else:
            numeric = [
                name
                for name, values in self.edge_values.items()
                if simplified(name) == "weight" or is_number(next(iter(values.values())))
            ]
            found = find_name(numeric, WEIGHTS)
            if found is None:
                others = (name for name in numeric if simplified(name) not in ("id", "key", "suid"))
                others = (name for name in others if name != self._time_attribute(options))
                if unused := quote_few(others):
                    self.notes.append(f"Not used as the weight, unless chosen: {unused}.")
                return None
            name = numeric[found]
        if name != "weight":
            self.notes.append(f"Edges are weighted by {quote(name)}.")
        values = self.edge_values[name]
        texts: dict[str, int] = {}
        codes = [texts.setdefault(values.get(n, ""), len(texts)) for n in range(len(self.numbers))]
        # Programs write no thousands marks, so a comma marks decimals, as it does with semicolons.
        return to_weights(list(texts), np.array(codes), self._location, self.notes, separator=";")

    def _time_attribute(self, options: ReadOptions) -> str | None:
        names = list(self.edge_values)
        if options.time is not None and options.time_chosen:
            return names[choose(names, options.time, "edge attribute")]
        if options.time is False or self.spells:
            return None
        timely = (name for name in names if is_time_heading(name) and not is_end_heading(name))
        return next((name for name in timely if name != options.weight), None)

    def _times(self, options: ReadOptions) -> EdgeTimes | None:
        if name := self._time_attribute(options):
            texts = [self.edge_values[name].get(edge, "") for edge in range(len(self.numbers))]
            said = f"Times are from the edge attribute {quote(name)}"
        elif self.spells and options.time is not False:
            texts = [text for column in zip(*self.spells, strict=True) for text in column]
            said = "Times are from the edges' starts, ends and spells"
        else:
            return None
        codes = np.arange(len(texts)).reshape(-1, len(self.numbers))
        cells = TimeCells(texts, codes, self._location, name or "", separator=";")
        return to_times(cells, said, options.day_first, self.notes, strict=options.time_chosen)

    def _location(self, edge: int) -> str:
        return f"{self.unit} {self.numbers[edge]}"


def _store(columns: dict[str, dict[int, str]], index: int, values: Mapping[str, str]) -> None:
    for name, value in values.items():
        if value := value.strip():
            columns[name][index] = value
