"""Infomap's paths: Pajek's `*Vertices`, then `*paths` with a path and its count on each line."""

import re
from dataclasses import replace

import numpy as np

from hippoviz.errors import InputError
from hippoviz.io.read.document import ReaderInput
from hippoviz.io.read.draft.draft import FILE_ID, Draft, ReadOptions
from hippoviz.io.read.formats import pajek
from hippoviz.io.read.formats.paths.steps import path_draft, to_counts
from hippoviz.io.read.tables.rows import SPACES
from hippoviz.io.read.tables.splitting import split_rows
from hippoviz.io.source.phrases import quote, quote_few
from hippoviz.words import count

_SECTION = r"(?im)^[ \t]*\*paths(?:[ \t]+\d+)?[ \t]*$"


def recognise_infomap(file: ReaderInput) -> tuple[str, str] | None:
    """The text above the paths, and the paths."""
    document = file.document
    if not document.matches(r"^[ \t]*\*(?:vertices|paths)\b"):
        return None
    section = re.search(_SECTION, document.text)
    return section and (document.text[: section.start()], document.text[section.end() :])


def read_infomap(parts: tuple[str, str], options: ReadOptions, notes: list[str]) -> Draft:
    above, below = parts
    declared = pajek.read_pajek(above, ReadOptions(), notes)
    rows = split_rows("\n" * above.count("\n") + below, SPACES)  # the lines keep their numbers
    rows = rows[~rows.commented]
    if short := rows[rows.widths < 2]:
        raise InputError(f"{short.location(0)} needs a path and then its count.")
    counts = to_counts(rows, rows.codes[rows.starts + rows.widths - 1], notes)
    rows = replace(rows, widths=rows.widths - 1)
    row, _, codes = rows.cells()
    names, places = rows.factorize(codes)
    if odd := [place for place, name in enumerate(names) if not name.isdecimal()]:
        line = rows.location(int(row[np.argmax(places == odd[0])]))
        raise InputError(f"{line} names {quote(names[odd[0]])}, which is not a vertex.")
    numbers = declared.attributes.get(FILE_ID, declared.ids)
    index = {str(number): node for node, number in enumerate(numbers)}
    nodes = np.array([index.setdefault(name.lstrip("0") or "0", len(index)) for name in names])
    ids, added = declared.ids, list(index)[len(numbers) :]
    if added and ids:
        notes.append(
            f"Added {count(len(added), 'node')} named only by paths: {quote_few(added, 3)}."
        )
        declared = Draft(ids, places, places, labels=[*(declared.labels or ids), *added])
    notes.append("Read as Infomap's paths, in which the last number of a line is its count.")
    ignored = options.weight is False
    draft = path_draft(
        list(index) if added else ids,
        nodes[places],
        rows.widths,
        None if ignored else counts,
        notes,
    )
    draft.labels, draft.attributes, draft.positions = (
        declared.labels,
        declared.attributes,
        declared.positions,
    )
    return draft
