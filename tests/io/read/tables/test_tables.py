import pytest

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import AmbiguousColumnsError, Upload, preview

SAME_EDGES = {
    "spaces": "a b 1.5\nb  c\t2000",
    "header in capitals, padded": " SOURCE , Target , Weight \n a , b , 1.5\nb, c, 2000",
    "columns in another order": "weight,to,note,from\n1.5,b,x,a\n2000,c,,b",
    "semicolons and decimal commas": "a;b;1,5\nb;c;2.000,0",
    "spaces and decimal commas": "a b 1,5\nb c 2000",
    "thousands marks": 'source,target,weight\na,b,1.5\nb,c,"2,000"',
    "spaced thousands": "source\ttarget\tweight\na\tb\t1,5\nb\tc\t2\xa0000",
    "all quoted": '"source","target","weight"\n"a","b","1.5"\n"b","c","2e3"',
    "a year above the weights": "lender,borrower,2024\na,b,1.5\nb,c,2000",
    "R's row numbers": '"from" "to" "weight"\n"1" "a" "b" 1.5\n"2" "b" "c" 2000',
    "pandas's row numbers": ",0,1,2\n0,a,b,1.5\n1,b,c,2000",
    "title and details": "My network\nExported:,2024-01-02\n\nsource,target,w\na,b,1.5\nb,c,2000",
    "title with no header": "Edges of my own network\na b 1.5\nb c 2000",
    "blank rows": "\n\nsource,target,weight,\na,b,1.5,\n  \n,,,\nb,c,2000,\n,,,",
    "units and total": "source,target,weight\n,,kg\na,b,1.5\nb,c,2000\nTotal,,2001.5",
    "Excel's hint": "sep=;\nsource;target;weight\na;b;1,5\nb;c;2000",
    "comments": "% made by hand\n# weight target source\n1.5 b a\n# more\n2000 c b # last",
    "joined files": "source,target,weight\na,b,1.5\n\ufeffsource,target,weight\nb,c,2000",
    "numbered twins": "protein1 protein2 combined_score\na b 1.5\nb c 2000",
    "timestamps": "a,b,1.5,1289241911\nb,c,2000,1289241999",
    "networkx": "a b {'weight': 1.5}\nb c {'color': 'red', 'weight': np.float64(2000.0)}",
    "Python tuples": "[('a', 'b', 1.5), ('b', 'c', 2000)]",
    "arrows": "a -> b 1.5\nb -> c 2000",
    "Markdown": "```\n| from | to | value |\n|---|---|---|\n| a | b | 1.5 |\n| b | c | 2000 |\n```",
    "KONECT": "% sym posweighted\n% 2 3 3\na b 1.5 17\nb c 2000 18",
    "matrix": ",a,b,c\na,0,1.5,0\nb,1.5,0,2000\nc,0,2000,0",
    "matrix under a title": "Ties\n\n;A;B;C\na;-;1,5;\nb;1,5;-;2000\nc;;2000;-",
    "matrix with no corner": '"a" "b" "c"\n"a" 0 1.5 0\n"b" 0 0 2000\n"c" 0 0 0',
    "matrix with names on top": "a,b,c\n0,1.5,0\n1.5,0,2000\n0,2000,0",
    "matrix with names at the side": "a 0 1.5 0\nb 1.5 0 2000\nc 0 2000 0",
    "matrix with names at the right": "0,1.5,0,a\n1.5,0,2000,b\n0,2000,0,c",
    "matrix with names on top and right": "a,b,c,name\n0,1.5,0,a\n1.5,,2000,b\n,2000,,c",
    "matrix with names at the right, reordered": "a,b,c,\n0,2000,0,c\n0,1.5,0,a\n1.5,0,2000,b",
    "matrix with totals": ",a,b,c,Sum\na,,,,0\nb,1.5,,,1.5\nc,,2000,,2000\nTotal,1.5,2000,,2001.5",
    "matrix with remarks": ",a,b,c,Remarks\na,0,1.5,0,new\nb,0,0,2000,\nc,0,0,0,old",
}


@pytest.mark.parametrize("text", SAME_EDGES.values(), ids=SAME_EDGES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"], ids=["LF", "CRLF", "CR"])
def test_every_way_of_writing_a_table_gives_the_same_graph(text, line_end, read, edges):
    graph = read(text.replace("\n", line_end))
    assert (edges(graph), graph.n_nodes) == ({"a-b": 1.5, "b-c": 2000}, 3)


@pytest.mark.parametrize(
    ("text", "ids"),
    [
        ("1, 2, 1.5\n2, 3, 2", "1/2/3"),
        ("1 2\t0.5\n2 3\t0.7", "1/2/3"),
        ("1\t2\n2 3\n3\t4", "1/2/3/4"),
        ("target,source\nb,a", "b/a"),
        ("Smith, J;Doe, K\nDoe, K;Roe", "Smith, J/Doe, K/Roe"),
        ('"Smith, J","say ""hi"""\n"two\nlines",x', 'Smith, J/say "hi"/two\nlines/x'),
        ('"Weird Al" Y\t5" disk\nx\t5" disk', '"Weird Al" Y/5" disk/x'),
        ("New York -> Boston\nBoston -> Salem", "New York/Boston/Salem"),
        ("source,target\n#ai,#ml\n#ml,python", "#ai/#ml/python"),
        ("sp|A sp|B\nsp|B sp|C", "sp|A/sp|B/sp|C"),
        ("(0, 0) (0, 1) {}\n(0, 1) (1, 1) {}", "(0, 0)/(0, 1)/(1, 1)"),
        ("source a\na target", "source/a/target"),
        ("node1,node2\nnode2,node3", "node1/node2/node3"),
        ("A1 A2\nB1 B2", "A1/A2/B1/B2"),
        ("actor,movie\nTom,Big", "Tom/Big"),
        ("Foo,Bar\n1,2", "1/2"),
        ("actor,movie,note\nTom,Big,x", "Tom/Big"),
        ("0,1,2\n0,1,1\n1,0,1\n1,1,0", "0/1/2"),
        (" source target\n0 5 6\n1 6 7", "5/6/7"),
        ("My export\n\na\tpp\tb\nb\tpd\tc", "a/b/c"),
        ("My export\n\n%%MatrixMarket matrix coordinate pattern general\n3 3 1\n1 2", "1/2/3"),
        (",e\u0301,b\n\xe9,0,1\nb,1,0", "\xe9/b"),
        ("voter,candidate,votes\nAnn,Bob,3", "Ann/Bob"),
        ("id,friend,calls\n1,2,7\n2,3,9", "1/2/3"),
        ("id,person,friend\n7,1,2\n8,2,3", "1/2/3"),
        ("year,buyer_id,seller_id\n2001,1,2\n2002,3,4", "1/2/3/4"),
        ("user_id,movie_id,rating\n1,10,1\n2,11,2", "1/10/2/11"),
        (",,Visual\nVertex 1,Vertex 2,Color\na,b,red", "a/b"),
        ("New York\tBoston\na\tb\t3", "New York/Boston/a/b"),
        (",0,1\n0,1,2\n1,2,0\n2,0,5", "1/2/0/5"),
        ("9 3\n1 2 5\n2 3 5\n3 4 1", "1/2/3/4"),
        ("1 2 3\n2 3 1\n3 1 2", "1/2/3"),
        ("a b\nlone\nb c", "a/b/lone/c"),
        ("a likes b\nb likes c\nc hates a", "a/b/c"),
        ("a b friend\nb c foe\nc a friend", "a/b/c"),
        ("a: b c\nb: d", "a/b/c/d"),
        ("% bip unweighted\n1 1\n2 1", "L1/R1/L2"),
        (",e1,e2\nAnn,1,0\nBob,1,1", "e1/e2/Ann/Bob"),
        ("Name,e1,e2\nAnn,1,0\nBob,1,1\nCy,,x", "e1/e2/Ann/Bob/Cy"),
        ("Name,a,b,c\na,,yes,no\nb,yes,,yes\nc,,yes,", "a/b/c"),
        ("Source ID,Source Name,Target Name,Target ID\n1,Ann,Bob,2", "1/2"),
        ("Person 1,Person 2,From,To\nAnn,Bob,2001,2005", "Ann/Bob"),
        ("Start,End,Mentor,Student\n2020-01-01,2020-02-01,Ann,Bob", "Ann/Bob"),
        ("from,to,weight,type\n2001,2002,3,x", "2001/2002"),
        ("id,node1,node2\n1,2,3\n2,3,4", "2/3/4"),
        (",V1,V2,V3\n1,a,b,5\n2,b,c,6", "a/b/c"),
        ("source,target\n[a],[b]\n[b],[c]", "[a]/[b]/[c]"),
        ("Employee,Title,Manager\na,clerk,c\nb,clerk,c\nc,head,d\ne,clerk,c", "a/c/b/d/e"),
        ("Name,Dept,Reports to,Site\na,HR,c,x\nb,HR,c,x\nc,HR,d,y", "a/c/b/d"),
        ("drug pp gene\na pp b", "drug/gene/a/b"),
        ("caf\xe9,x\ncafe\u0301,y", "caf\xe9/x/y"),
    ],
)
def test_ids_are_kept_exactly_and_in_order_of_appearance(text, ids, read):
    assert read(text).ids == tuple(ids.split("/"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("# only this\n", "no edges"),
        ("source,target\n", "no edges"),
        ("a\nb\n", "Line 1 has one column"),
        ("a b 1\n\nb c x\nc d 2", "Line 3 has the weight 'x'"),
        ("a b 1\nb c inf", "Line 2 has the weight 'inf'"),
        ("a b 1e308\nb a 1e308", "too large"),
        ("a\tb\t1,234\nb\tc\t56", "Line 1 .* decimals or thousands"),
        ("source,target,weight\na,b,1,5", "Line 2 has 4 cells and the header has 3"),
        ('source,target\n"a,b\nc,d', "Line 2 opens a quotation mark"),
        ('source,target\n"two\nlines",b\n,c\nc,d', "Line 4 has an empty source"),
        ("source,target\na,b\nb c\nc,d", "Line 3 has an empty target"),
        ("source,target\na,\nb,\nc,d", "Line 2 has an empty target"),
        (",a,b,c\na,0,1,0\nb,1,0,-1\nc,0,1,0", "Line 3 has the negative weight"),
        ("a pp b\nb pp\n", "Line 2 has a source and an interaction"),
    ],
)
def test_a_bad_table_is_refused_with_its_cause_and_line(text, message, read):
    with pytest.raises(InputError, match=f"^bad.*{message}"):
        read(text, "bad.sif" if " pp " in text else "bad.txt")


@pytest.mark.parametrize(
    "text",
    [
        "21 1 2\n22 2 3\n23 1 3\n24 3 4\n25 4 1",
        "New York Boston\nBoston Chicago\nChicago Denver",
        "a b c d\nb c\nc d e",
        "Paper,Author 1,Author 2,Author 3\nOn cats,Ann,Bob,Cy\nOn dogs,Bob,Dee,",
        "5,1,2,x\n1,7,3,y\n2,8,1,z",
        "Employee ID,Name,Manager ID\n1,Ann,3\n2,Bob,3\n3,Cy,4",
        "Id,Label\n1,Ann\n2,Bob",
        "target,weight\na,1\nb,2",
        "Wer,Was,Paid,Seen\na,x,yes,no\nb,y,no,yes\na,y,no,no",
        "Name,Born,Lives\na,p,q\nb,q,r\nc,r,s\nd,s,t\ne,t,p\nf,p,p",
        "Project,Employee,Buddy,Coach\nx,a,b,c\nx,b,c,d\ny,c,d,e\ny,d,e,a",
    ],
)
def test_columns_that_could_be_read_two_ways_are_not_guessed(text, read):
    with pytest.raises(AmbiguousColumnsError) as refusal:
        read(text)
    assert "--" not in str(refusal.value)


@pytest.mark.parametrize(
    "header", ["Project,Employee,Colleague", "Project,Employee,Buddy", "Was,Wer,Wen"]
)
def test_the_only_two_columns_that_share_names_are_the_ends(header, read):
    rows = (f"2026-01-0{n + 1},p{n % 2},e{n},e{n + 1},2.5\n" for n in range(5))
    graph = read(f"Date,{header},Hours\n" + "".join(rows))
    assert graph.ids == ("e0", "e1", "e2", "e3", "e4", "e5")
    assert "columns that share their names" in graph.notes[0]


def test_columns_that_describe_the_ends_are_not_taken_for_them(read):
    rows = (f"{n},{n + 100},3,c{n % 5},c{(n + 1) % 5}\n" for n in range(9))
    assert read("user_id,movie_id,rating,born,lives\n" + "".join(rows)).ids[:2] == ("0", "100")


def test_a_first_row_that_might_be_a_header_is_reported_and_can_be_set(read):
    text = "Foo,Bar\nTom,Ann\nTom,Bob"
    assert "Line 1 ('Foo', 'Bar') was read as an edge" in read(text).notes[0]
    assert read(text, header=True).ids == ("Tom", "Ann", "Bob")
    assert read("source,target\na,b", header=False).n_edges == 2
    assert preview(Upload("f", text.encode()), header=True).columns == ("Foo", "Bar")


TIES, STAFF = "From,To,Weight\na,b,1\nb,c,2\n", "Name,Team,Age\na,Sales,30\nb,Sales,41\nc,HR,22\n"


@pytest.mark.parametrize("gap", ["\n", ",,\n,,\n"])
@pytest.mark.parametrize("tables", [(TIES, STAFF), (STAFF, TIES)], ids=["below", "above"])
def test_a_table_of_nodes_in_the_same_file_is_passed_over_and_reported(tables, gap, read, edges):
    graph = read(gap.join(tables))
    assert edges(graph) == edges(read(TIES))
    assert "second table of 4 lines" in graph.notes[0]


@pytest.mark.parametrize(
    "rows", ["a,b\n\nname,team\nteam,b", "a,b\n\nc,d", "a,b\n\nuser,7\n8,9", "a,b\nname,team"]
)
def test_edges_after_a_blank_line_are_still_edges(rows, read):
    assert read(f"from,to\n{rows}").n_edges == rows.count(",")


RING = "".join(f"{a}y,{b}y\n" for a, b in zip("ABCDEFGHIJ", "BCDEFGHIJA", strict=True))


@pytest.mark.parametrize(
    "rows",
    [
        RING,
        "ann,bob\nbob,cy\ndee,eve",
        "TP,MDM\nMDM,ATM\nATM,TP",
        "A@x.org,B@x.org\nB@x.org,C@x.org\nC@x.org,D@x.org",
    ],
    ids=["names that recur", "small letters", "capitals", "addresses"],
)
def test_an_unfamiliar_header_is_told_by_the_rows_below_and_reported(rows, read):
    graph = read(f"Chef,Mitarbeiter\n{rows}")
    assert graph.ids == read(rows).ids
    assert "('Chef', 'Mitarbeiter') was read as the header" in graph.notes[0]


@pytest.mark.parametrize(
    "text", [f"Ann,Bob\n{RING}Sam,Dee", f"Ann,Bob\n{RING}".replace(",", " "), f"Ann,B2\n{RING}"]
)
def test_a_first_edge_that_touches_no_other_is_kept_where_that_is_no_surprise(text, read):
    assert read(text).ids[0] == "Ann"


def test_a_header_is_told_above_dates_and_above_numbers_with_gaps(read):
    assert read("Wer,Wen,Wann\nAnn,Bob,2020-01-02\nBob,Cy,2020-01-03").n_nodes == 3
    assert read("a,b,none\nc,d,1\nd,e,2\ne,c,none", weight=False).ids[0] == "a"
    with pytest.raises(InputError, match="Line 3 has the weight 'n/a'"):
        read("Wer,Wen,Betrag\nAnn,Bob,3\nBob,Cy,n/a\nCy,Ann,5")


def test_weights_can_be_chosen_or_ignored(read, edges):
    text = "from,to,weight,calls,2\na,b,-1,7,9"
    assert edges(read(text, weight="Calls")) == edges(read(text, weight=4)) == {"a-b": 7}
    assert edges(read(text, weight="2")) == {"a-b": 9}
    assert not read(text, weight=False).weighted
    assert edges(read("a b {'weight': 2, 'calls': 7}", weight="calls")) == {"a-b": 7}
    with pytest.raises(InputError, match=r"no column 'cost'\. Choose from 'from', 'to'"):
        read(text, weight="cost")
    with pytest.raises(InputError, match="must be different"):
        read(text, source="to", target=2)


@pytest.mark.parametrize("text", ["1 2 1\n2 3 1.0", "1 2 1082040961", "from,to,year\na,b,2001"])
def test_ones_times_and_years_are_not_weights(text, read):
    assert not read(text).weighted


def test_the_notes_report_what_was_merged_dropped_and_kept(read, edges):
    graph = read("a b 2\nb a 3\nc c 1\nb d 0\nb A")
    assert (edges(graph), graph.n_nodes) == ({"a-b": 5, "A-b": 1}, 5)
    for said in (
        "Merged 1 repeated edge",
        "Dropped 1 self-loop",
        "Dropped 1 edge of weight zero",
        "Gave weight 1 to 1 edge",
        "Kept 2 nodes with no edges",
        "'a' and 'A' are two nodes",
    ):
        assert said in " ".join(graph.notes)


@pytest.mark.parametrize("twin", ["100000.0", "1e+05", "１00000"])
def test_ids_that_look_like_one_number_are_pointed_out(twin, read):
    assert f"'100000' and '{twin}' are two nodes" in read(f"100000 2\n2 {twin}").notes[0]


def test_ids_that_a_spreadsheet_has_rounded_are_pointed_out(read):
    assert "'1.23457E+15' looks like a long number" in read("1.23457E+15,7\n7,8").notes[0]


def test_direction_is_kept_when_asked_for(read, edges):
    assert edges(read("b a 2\na b 3", directed=True)) == {"b-a": 2, "a-b": 3}
    mixed = "Source,Target,Type\na,b,Directed\nb,c,Undirected"
    assert edges(read(mixed, directed=True)) == {"a-b": 1, "b-c": 1, "c-b": 1}
    assert edges(read("0 0 2\n1 0 0\n0 0 0", directed=True)) == {"1-3": 2, "2-1": 1}


def test_sif_has_several_targets_a_line_and_lone_nodes(read, edges):
    graph = read("a x\tbinds\tb\tc\nd\n", "network.sif")
    assert (edges(graph), graph.ids) == ({"a x-b": 1, "a x-c": 1}, ("a x", "b", "c", "d"))


def test_a_first_line_of_sif_that_might_be_a_header_is_reported(read):
    graph = read("Wer,Wie,Wen\na,likes,b\nb,likes,c\nc,likes,a")
    assert "('Wer', 'Wie', 'Wen') was read as an edge" in graph.notes[0]


def test_a_pivot_table_links_its_rows_to_its_columns(read, edges):
    text = (
        "Sum of calls,Column Labels\nRow Labels,x,y,z,Grand Total\n"
        "a,2,1,,3\nb,,1,,1\nc,,,4,4\nGrand Total,2,2,4,8"
    )
    assert edges(read(text)) == {"a-x": 2, "a-y": 1, "b-y": 1, "c-z": 4}


def test_a_survey_links_each_name_to_the_friends_in_its_row(read, edges):
    graph = read("Name,Friend 1,Friend 2,Friend 3\na,b,c,d\nb,,e\nf")
    assert (edges(graph), graph.n_nodes) == ({"a-b": 1, "a-c": 1, "a-d": 1, "b-e": 1}, 6)


def test_an_adjacency_list_is_told_by_its_name(read, edges):
    assert edges(read("1 2 3\n2 3\n3", "g.adjlist")) == {"1-2": 1, "1-3": 1, "2-3": 1}


@pytest.mark.parametrize("line", ["n{} n{}", '"n{}","n{}"', '"n{}" , n{}'])
def test_a_large_list_numbers_its_nodes_as_a_small_one_does(line, read):
    pairs = [(number % 50_021, number * 7 % 60_013 + 1) for number in range(60_000)]
    graph = read("\n".join(line.format(*pair) for pair in pairs))
    assert graph.ids == tuple(dict.fromkeys(f"n{end}" for pair in pairs for end in pair))
    assert graph.n_edges == len({frozenset(pair) for pair in pairs if pair[0] != pair[1]})
