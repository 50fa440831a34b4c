import gzip
import io
from collections import Counter
from collections.abc import Sized
from itertools import islice

import numpy as np
import pytest

from hippoviz import InputError, read_graph, read_paths
from hippoviz.io.read import path_file


def paths_of(text, **options):
    return [" ".join(path) for path in read_paths(io.StringIO(text), **options)]


def walks(seed, number=60):
    """Walks of many lengths on a ring of twenty numbered nodes."""
    rng = np.random.default_rng(seed)
    steps = (rng.choice([-1, 1], rng.integers(2, 12)) for _ in range(number))
    return [((rng.integers(20) + np.cumsum(step)) % 20 + 1).tolist() for step in steps]


SAME_PATHS = {
    "commas": "a,b,c\na,b,c\nc,d",
    "spaces and counts": "a b c 2\nc d 1\nd a 0",
    "padded cells": "a;b;c;\na;b;c;\nc;d;;",
    "bars and comments": "# journeys of mine\na|b|c|2.0\n% more\nc|d|1.0",
    "arrows": "a -> b -> c\na -> b -> c\nc -> d",
    "arrows and counts": "a > b > c 2\nc > d 1",
    "a cell": "path,count\na > b > c,2\nc > d,1",
    "a cell among others": "user\tpath\tscore2\nx\ta;b;c\t1\ny\ta;b;c\t5\nz\tc;d\t2",
    "a cell with no header": "a,b,c\t2\nc,d\t1",
    "numbered headings": "step1,step2,step3\na,b,c\na,b,c\nc,d,",
    "visits": "session,step,page\n1,2,b\n1,10,c\n2,1,a\n1,1,a\n3,1,c\n2,2,b\n2,3,c\n3,2,d",
    "visits in order": "user,url\nx,a\nx,b\nx,c\ny,a\ny,b\ny,c\nz,c\nz,d",
    "visits with no header": "x 1 a\nx 2 b\nx 3 c\ny 1 a\ny 2 b\ny 3 c\nz 2 d\nz 1 c",
    "Infomap": '*Vertices 4\n1 "a"\n2 "b"\n3 "c"\n4 "d"\n*paths\n# all\n1 2 3 2\n3 4 1',
    "JSON": '[["a", "b", "c"], ["a", "b", "c"], ["c", "d"]]',
}


@pytest.mark.parametrize("text", SAME_PATHS.values(), ids=SAME_PATHS)
def test_every_way_of_writing_paths_gives_the_same_paths_and_steps(text, read, edges):
    assert paths_of(text) == ["a b c", "a b c", "c d"]
    graph = read(gzip.compress(text.replace("\n", "\r\n").encode("utf-16")), paths=True)
    assert edges(graph) == {"a-b": 2, "b-c": 2, "c-d": 1}


@pytest.mark.parametrize("kind", ["arrows", "a cell", "visits", "Infomap"])
def test_a_file_that_can_only_be_paths_needs_no_option(kind, read):
    assert read(SAME_PATHS[kind]).recording.counts.sum() == 3


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("counted", [False, True])
def test_a_last_number_is_told_to_be_a_count_or_a_stop(seed, counted, read):
    taken = [" ".join(map(str, walk)) for walk in walks(seed)]
    counts = (
        np.random.default_rng(seed).integers(1, 20, len(taken)) if counted else [1] * len(taken)
    )
    text = "\n".join(f"{p} {n}" if counted else p for p, n in zip(taken, counts, strict=True))
    assert Counter(paths_of(text)) == Counter(np.repeat(taken, counts).tolist())
    assert read(text).recording.counts.tolist() == list(counts)


def test_the_options_settle_what_the_last_number_is():
    assert paths_of("1 2 3\n3 2") == paths_of("1 2 3\n3 2", weight=False) == ["1 2 3", "3 2"]
    assert paths_of("1 2 2\n3 2 1", weight="last") == ["1 2", "1 2", "3 2"]
    assert paths_of("a b 9", weight=False) == ["a b"]


def test_names_that_look_like_comments_or_counts_are_stops():
    assert paths_of("a,b\n%C3%85land,a,b\n#ai,#ml") == ["a b", "%C3%85land a b", "#ai #ml"]
    assert paths_of("Room 1 > Room 2 > Room 3") == ["Room 1 Room 2 Room 3"]


def test_visits_are_ordered_by_dates_or_by_chosen_columns():
    text = "trip_id,time,stop\n7,13/1/2024 9:00,b\n7,12/1/2024 10:00,a"
    assert paths_of(text) == ["a b"]
    text = "Wer,Was,Wann\nx,b,2\nx,a,1"
    assert paths_of(text, session="Wer", item=2, order="Wann") == ["a b"]


def test_tables_that_may_be_edges_are_still_edges(read, edges):
    assert edges(read("user,item,timestamp\nx,a,1\nx,b,2")) == {"a-x": 1, "b-x": 1}
    assert edges(read("session,step,page\nx,1,a\nx,2,b", source=1, target=3)) == {
        "a-x": 1,
        "b-x": 1,
    }
    neighbours = "\n".join(" ".join(map(str, [n, *range(n + 1, 12)])) for n in range(11))
    with pytest.raises(InputError, match="read the file as paths"):
        read(neighbours)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a\nb", "No path has a step"),
        ("a,b,2\nb,c,-1", "Line 2 has the count '-1'"),
        ("*Vertices 2\n*paths\n1 2 1\n1 x 1", "Line 4 names 'x'"),
        ("session,step,page\n1,1,a\n1,x,b", "Line 3 has 'x' as its 'step'"),
        ("session,step,page\n1,1,a\n1,2,b\n,3,c", "Line 4 has an empty 'session'"),
        ("graph [ node [ id 1 ] ]", "GML, which holds a graph and not paths"),
    ],
)
def test_bad_paths_are_refused_at_once_with_their_cause(text, message):
    with pytest.raises(InputError, match=message):
        read_paths(io.StringIO(text))


def test_the_stream_is_lazy_can_be_repeated_and_spreads_large_counts(monkeypatch):
    paths = read_paths(io.StringIO("a,b,3000\nc,d,1000"))
    assert not isinstance(paths, Sized) and list(paths) == list(paths)
    assert Counter(path[0] for path in paths) == {"a": 3000, "c": 1000}
    assert 95 <= sum(path[0] == "c" for path in islice(paths, 400)) <= 105
    monkeypatch.setattr(path_file, "MOST_PATHS", 400)
    paths = read_paths(io.StringIO("a,b,3e9\nc,d,1e9\ne,f,1"))
    assert Counter(path[0] for path in paths) == {"a": 300, "c": 100, "e": 1}
    assert "scaled down" in paths.notes[-1]


@pytest.mark.parametrize(
    ("name", "truth", "lines", "total"),
    [
        ("wikispeedia.ngram.gz", "wikispeedia.truth.tsv.gz", 51_318, 51_318),
        ("labyrinth.tsv.gz", "labyrinth.truth.tsv.gz", 116, 116),
        ("air2015_1_paths.net.gz", None, 15_262, 2_228_162),
    ],
)
def test_each_public_file_of_paths_is_read_with_no_option(name, truth, lines, total, public_graphs):
    folder = public_graphs.parent / "benchmarks" / "paths"
    graph = read_graph(folder / name, truth=truth and folder / truth)
    assert (len(graph.recording.counts), graph.recording.counts.sum()) == (lines, total)
    assert truth is None or np.mean(graph.truth >= 0) > 0.9
