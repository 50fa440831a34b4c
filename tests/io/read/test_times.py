import datetime

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hippoviz.errors import InputError
from hippoviz.graph.recording import TimedEdges
from hippoviz.io.read.data_frame import read_data_frame
from hippoviz.io.read.graph_file import read_graph


def events(graph):
    """Each event as "a-b@time", with the time as a CSV file would have it."""
    timed = graph.recording
    rows = zip(timed.sources, timed.targets, timed.times, strict=True)
    return [f"{graph.ids[a]}-{graph.ids[b]}@{timed.csv_text(time)}" for a, b, time in rows]


def said(graph):
    return " ".join(graph.notes)


def contacts(seed, size=600, nodes=30):
    """Times in order, and two ends in the same class of five."""
    rng = np.random.default_rng(seed)
    first = rng.integers(nodes, size=size)
    second = first // 5 * 5 + (first + rng.integers(1, 5, size)) % 5
    return np.sort(rng.integers(1000, 90_000, size)), first + 1, second + 1


def lines(*columns, order=slice(None)):
    return "\n".join(" ".join(map(str, row)) for row in np.column_stack(columns)[order])


LAYOUTS = {
    "u v time": lambda t, u, v: (u, v, t),
    "time u v": lambda t, u, v: (t, u, v),
    "classes": lambda t, u, v: (
        t,
        u,
        v,
        *(np.char.add("c", ((x - 1) // 5).astype(str)) for x in (u, v)),
    ),
    "numbered classes": lambda t, u, v: (t, u, v, (u - 1) // 5, (v - 1) // 5),
    "classes after the time": lambda t, u, v: (u, v, t, (u - 1) // 5, (v - 1) // 5),
    "u v weight time": lambda t, u, v: (u, v, np.ones_like(t), t),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("shuffled", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_log_with_no_header_is_read_with_no_option(layout, shuffled, seed, read):
    t, u, v = contacts(seed)
    order = np.random.default_rng(seed).permutation(len(t)) if shuffled else slice(None)
    graph = read(lines(*LAYOUTS[layout](t, u, v), order=order))
    assert sorted(events(graph)) == sorted(f"{b}-{c}@{a}" for a, b, c in zip(t, u, v, strict=True))
    assert np.array_equal(graph.recording.times, t)
    assert (graph.n_nodes, graph.weights.sum(), graph.weighted) == (30, 2 * len(t), False)
    assert len(graph.truth_names) == (6 if "classes" in layout else 0)


def test_small_steps_of_time_are_told_from_the_nodes_that_have_the_same_numbers(read):
    t, u, v = contacts(0)
    for columns in ((t // 4000, u, v), (u, v, t // 4000)):
        graph = read(lines(*columns))
        assert np.array_equal(graph.recording.times, t // 4000)


WEIGHTS = {
    "dollars": lambda rng, n: np.rint(rng.lognormal(19, 2.5, n)).astype(int) + 1,
    "migrants": lambda rng, n: np.rint(rng.lognormal(7, 2, n)).astype(int) + 1,
    "even": lambda rng, n: rng.integers(1, 10**6, n),
    "small": lambda rng, n: rng.integers(1, 40, n),
    "sorted": lambda rng, n: np.sort(rng.integers(1, 10**6, n)),
}


@pytest.mark.parametrize("kind", WEIGHTS)
@pytest.mark.parametrize("header", ["", "from to usd\n"])
def test_a_weighted_list_stays_weighted(kind, header, read):
    rng = np.random.default_rng(0)
    u, v = np.nonzero((rng.random((40, 40)) < 0.3) & ~np.eye(40, dtype=bool))
    weights = WEIGHTS[kind](rng, len(u))
    graph = read(header + lines(u, v, weights))
    assert (graph.recording, graph.weights.sum()) == (None, 2 * weights.sum())
    assert ("--time 3" in said(graph)) == (kind == "sorted" and not header)


def test_payments_between_the_same_people_stay_weights_and_the_doubt_is_said(read):
    _, u, v = contacts(0)
    graph = read(lines(u, v, WEIGHTS["migrants"](np.random.default_rng(0), len(u))))
    assert graph.recording is None and "--time 3" in said(graph)


def test_the_options_settle_time_or_weight(read):
    t, u, v = contacts(1)
    text = lines(u, v, t)
    assert "--weight 3" in said(read(text))
    for options in ({"time": False}, {"weight": 3}):
        graph = read(text, **options)
        assert (graph.recording, graph.weights.sum()) == (None, 2 * t.sum())
    untimed = read(lines(t, u, v), time=False)
    assert (untimed.recording, untimed.n_nodes, untimed.weighted) == (None, 30, False)
    assert read(lines(u, v, u, t), time=False).weights.sum() == 2 * u.sum()
    assert events(read("a b 9\nb c 2", time=3)) == ["b-c@2", "a-b@9"]
    assert events(read("9 a b\n2 b c", time=1)) == ["b-c@2", "a-b@9"]
    assert events(read("from,to,date,paid\na,b,2020-01-01,2021-01-01", time="paid")) == [
        "a-b@2021-01-01"
    ]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("a b 1\nb c x", {"time": 3}, "Line 2 has the time 'x'"),
        ("a,b,2024-01-31\nb,c,2024-02-31", {"time": 3}, "Line 2 has the time '2024-02-31'"),
        ("a b 1\nb c 2", {"time": 3, "weight": 3}, "column of its own"),
        ("from,to\na,b", {"time": "when"}, "no column 'when'"),
        (",a,b\na,0,1\nb,1,0", {"time": 1}, "no times"),
    ],
)
def test_a_chosen_time_that_cannot_be_read_is_refused(text, options, message, read):
    with pytest.raises(InputError, match=message):
        read(text, **options)


@pytest.mark.parametrize("cell", ["", "n/a", "2024-02-31"])
def test_an_edge_with_no_time_stays_in_the_graph_and_is_reported(cell, read):
    graph = read(f"from,to,date\na,b,2024-01-02\nb,c,{cell}\nc,d,2024-01-01")
    assert (graph.n_edges, events(graph)) == (3, ["c-d@2024-01-01", "a-b@2024-01-02"])
    assert "line 3" in said(graph).lower()


@pytest.mark.parametrize("heading", ["travel_time", "date of birth", "weight", "times"])
def test_a_heading_that_does_not_say_when_gives_no_time(heading, read):
    assert read(f"from,to,{heading}\na,b,1\nb,c,2").recording is None


@pytest.mark.parametrize(
    "header", ["t,u,v", "time (s),i,j", "Timestamp,Wer,Wen", "frame,id1,id2", "step,from,to"]
)
def test_a_heading_says_which_column_is_the_time(header, read):
    assert events(read(f"{header}\n5,1,2\n3,2,3")) == ["2-3@3", "1-2@5"]


def test_names_with_the_shape_of_a_date_are_nodes(read):
    assert read("20-45-77 30-11-02 5\n40-47-84 60-16-13 2").n_nodes == 4
    assert read("10:30 11:00 5\n11:00 11:30 2").n_nodes == 3


def test_t_is_the_target_beside_s(read):
    assert read("s,t,weight\n1,2,5\n2,3,6").recording is None


def test_events_are_in_stable_order_and_keep_their_weights_without_loops(read, edges):
    graph = read("% asym positive\n1 2 2 7\n3 3 1 1\n2 3 0 2\n3 1 4 7\n2 1 3 5")
    assert events(graph) == ["2-1@5", "1-2@7", "3-1@7"]
    assert (graph.recording.weights.tolist(), edges(graph)) == ([3, 2, 4], {"1-2": 5, "1-3": 4})


SPELLINGS = [
    "%Y-%m-%d %H:%M:%S", "%Y-%m-%dT%H:%M:%S.%f", "%Y/%m/%d %H:%M:%S", "%Y%m%dT%H%M%S",
    "%d/%m/%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%d.%m.%y %H:%M:%S", "%d-%m-%Y %H.%M.%S",
    "%d %b %Y %H:%M:%S", "%B %d, %Y at %I:%M:%S%p", "%d-%b-%y %H:%M:%S", "%a %b %d %H:%M:%S %Y",
    "%a, %d %b %Y %H:%M:%S GMT", "%d/%b/%Y:%H:%M:%S +0000", "%Y-%m-%dT%H:%M:%SZ",
]  # fmt: skip
moments = st.datetimes(datetime.datetime(1970, 1, 1), datetime.datetime(2060, 1, 1))


@given(spelling=st.sampled_from(SPELLINGS), some=st.lists(moments, min_size=1, max_size=5))
def test_dates_are_read_in_any_usual_spelling(read, spelling, some):
    some = [m.replace(microsecond=0) for m in (*some, datetime.datetime(2024, 1, 31))]
    graph = read("".join(f"a\tb\t{moment.strftime(spelling)}\n" for moment in some))
    seconds = sorted(moment.replace(tzinfo=datetime.UTC).timestamp() for moment in some)
    assert graph.recording.times.tolist() == seconds
    assert graph.recording.dated and "-first" not in said(graph)


@pytest.mark.parametrize(
    ("text", "event"),
    [
        ("a b 2024-03-01 14:30:00", "2024-03-01T14:30:00"),
        ("Date,Time,From,To\n13/3/2024,2:30 PM,a,b", "2024-03-13T14:30:00"),
        ("a b 3/13/2024 12:30 AM", "2024-03-13T00:30:00"),
        ("from;to;Datum\na;b;1. März 2024", "2024-03-01"),
        ("from,to,day\na,b,20240301", "2024-03-01"),
        ("from,to,month\na,b,2024-03", "2024-03-01"),
        ("from,to,time\na,b,9:05", "09:05:00"),
        ("from;to;time\na;b;1,5", "1.5"),
        ("a,b,2024-03-01T14:30:00.25-05:00", "2024-03-01T14:30:00.250000-05:00"),
        ("a b 1709303400123", "1709303400123"),
    ],
)
def test_a_time_is_written_as_the_file_would(text, event, read):
    assert events(read(text)) == [f"a-b@{event}"]


def test_several_offsets_are_moved_to_the_first(read):
    graph = read("b,c,2024-03-31T03:10+02:00\na,b,2024-03-31T01:50+01:00")
    assert events(graph) == ["a-b@2024-03-31T01:50:00+01:00", "b-c@2024-03-31T02:10:00+01:00"]


def test_a_date_that_reads_two_ways_is_said_and_can_be_settled(read):
    text = "from,to,date\na,b,03/01/2024\nb,c,03/02/2024"
    graph = read(text)
    assert events(graph)[1] == "b-c@2024-03-02" and "--day-first" in said(graph)
    graph = read(text, day_first=True)
    assert events(graph)[1] == "b-c@2024-02-03" and "-first" not in said(graph)


def test_date_cells_of_a_workbook_are_times(read, workbook):
    noon, midnight = datetime.datetime(2024, 3, 1, 12), datetime.datetime(2024, 3, 1)
    graph = read(workbook(Log=[("When", "From", "To"), (noon, "a", "b"), (midnight, "b", "c")]))
    assert events(graph) == ["b-c@2024-03-01T00:00:00", "a-b@2024-03-01T12:00:00"]


@pytest.mark.parametrize(
    ("step", "unit", "shown"),
    [
        (30, 1, "12:10:30"),
        (3600, 1, "13:10"),
        (3600, 1e-3, "13:10"),
        (90_000, 1, "Tue 20 Nov 13:10"),
        (10**7, 1, "15 Mar 2013"),
    ],
)
def test_a_time_on_screen_suits_the_span(step, unit, shown, read):
    first, last = (round(time / unit) for time in (1_353_327_000, 1_353_327_000 + step))
    timed = read(f"a b {first}\nb c {last}").recording
    assert (timed.screen_text(last), timed.seconds_per_unit, timed.dated) == (shown, unit, True)


@pytest.mark.parametrize(
    ("edge", "spells"),
    [
        ('start="2" end="4">', [(2, 4)]),
        ('startopen="2">', [(2, 9)]),
        ('><spells><spell start="1" end="2"/><spell start="5"/></spells>', [(1, 2), (5, 9)]),
        ('timestamp="3">', [(3, 3)]),
        ('timestamps="&lt;[3, 4]&gt;">', [(3, 3), (4, 4)]),
        ('intervals="&lt;[1, 2]; [3, Infinity]&gt;">', [(1, 2), (3, 9)]),
        (">", [(6, 8)]),
    ],
)
def test_gexf_gives_each_spell_of_an_edge(edge, spells, read):
    text = (
        '<gexf><graph mode="dynamic"><nodes><node id="a" start="6"/><node id="b" end="8"/></nodes>'
        f'<edges><edge source="x" target="y" start="0" end="9"/><edge source="a" target="b" {edge}'
        "</edge></edges></graph></gexf>"
    )
    timed = read(text).recording
    assert list(zip(timed.times, timed.ends, strict=True)) == [(0, 9), *spells]
    assert read(text, time=False).recording is None


def test_a_table_and_an_attribute_can_give_times_too(read):
    timed = read("source,target,start,end\na,b,1,4\nb,c,2,").recording
    assert (timed.times.tolist(), timed.ends.tolist(), timed.weights) == ([1, 2], [4, 4], None)
    assert events(read('[{"source": "a", "target": "b", "date": "2024-03-01"}]')) == [
        "a-b@2024-03-01"
    ]


@pytest.mark.parametrize("zone", [None, "Europe/Berlin"])
def test_a_data_frame_gives_the_graph_that_its_file_would(zone, read):
    t, u, v = contacts(2)
    when = pd.to_datetime(t + 1_711_800_000, unit="s", utc=bool(zone))
    frame = pd.DataFrame({"sent": when.tz_convert(zone) if zone else when, "from": u, "to": v})
    frame["weight"] = t % 3 + 0.5
    expected = read(frame.to_csv(index=False))
    for graph in (read_data_frame(frame), read_data_frame(frame.set_index("sent"), time="sent")):
        assert (graph.ids, events(graph)) == (expected.ids, events(expected))
        assert np.array_equal(graph.weights, expected.weights)
    assert read_data_frame(frame, own_ids=True).ids == tuple(map(int, expected.ids))
    assert read_data_frame(frame, time=False).recording is None


def test_a_data_frame_needs_no_headings_and_is_refused_with_its_row():
    t, u, v = contacts(3)
    assert np.array_equal(
        read_data_frame(pd.DataFrame(zip(t, u, v, strict=True))).recording.times, t
    )
    with pytest.raises(InputError, match="Row 2 has an empty source"):
        read_data_frame(pd.DataFrame({"source": ["a", None], "target": ["b", "c"]}))


@pytest.mark.parametrize(
    ("name", "nodes", "size", "classes"),
    [
        ("primaryschool.csv.gz", 242, 125_773, 11),
        ("thiers_2012.csv.gz", 180, 45_047, 5),
        ("tij_InVS15.dat.gz", 217, 78_249, 12),
        ("email-Eu-core-temporal.txt.gz", 986, 332_334, 0),
    ],
)
def test_each_public_log_is_read_with_no_option(name, nodes, size, classes, public_graphs):
    folder = public_graphs.parent / "benchmarks" / "timed"
    graph = read_graph(
        folder / name, truth=folder / "metadata_InVS15.dat" if "InVS" in name else None
    )
    assert isinstance(graph.recording, TimedEdges) and not graph.weighted
    assert (graph.n_nodes, len(graph.recording.times), len(graph.truth_names)) == (
        nodes,
        size,
        classes,
    )


@pytest.mark.parametrize(("hours", "unit"), [((8, 17), 1), ((0, 24), None)])
def test_bare_numbers_are_seconds_only_where_they_then_show_nights(tmp_path, hours, unit):
    rng = np.random.default_rng(0)
    times = 86_400 * rng.integers(3, size=2000) + rng.integers(*np.multiply(hours, 3600), 2000)
    rows = [f"a{row % 30},b{row % 17},{time}" for row, time in enumerate(times)]
    (path := tmp_path / "log.csv").write_text("\n".join(["from,to,time", *rows]))
    events = read_graph(path).recording
    assert events.seconds_per_unit == unit
    assert events.screen_text(117_600) == ("08:40 on day 2" if unit else "117,600")
    assert events.csv_text(117_600) == "117600"
