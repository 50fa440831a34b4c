import numpy as np
import pytest

from hippoviz.io.read.draft.draft import Draft
from hippoviz.io.read.formats import registry


def read_path(names, options, notes):
    steps = np.arange(len(names))
    return Draft(names, steps[:-1], steps[1:])


def recognise_text(file):
    return file.document.text.split()[1:] if file.document.matches(r"\Apath") else None


def recognise_table(file):
    return file.rows.row(0)[1:] if file.rows.row(0)[0] == "path" else None


@pytest.mark.parametrize(
    ("recognise", "is_table"), [(recognise_text, False), (recognise_table, True)]
)
def test_one_entry_adds_a_format(recognise, is_table, monkeypatch, read, edges):
    added = registry.FileFormat("path", recognise, read_path, is_table)
    monkeypatch.setattr(registry, "FORMATS", [*registry.FORMATS, added])
    assert edges(read("path a b c")) == {"a-b": 1, "b-c": 1}
    assert edges(read("a b")) == {"a-b": 1}
