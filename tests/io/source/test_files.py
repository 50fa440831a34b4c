import bz2
import gzip
import io
import lzma
import tarfile
import tracemalloc
import zipfile
from pathlib import Path

import pytest

from hippoviz.errors import InputError
from hippoviz.io.read.graph_file import Upload, read_graph
from hippoviz.io.source import limits, streams

EDGES = b"a b\nb c\n"


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return packed.getvalue()


def tarred(data):
    packed, member = io.BytesIO(), tarfile.TarInfo("net/out.net")
    member.size = len(data)
    with tarfile.open(fileobj=packed, mode="w:bz2") as archive:
        archive.addfile(member, io.BytesIO(data))
    return packed.getvalue()


def in_zip(data):
    return zipped({"README.txt": "Hello", "__MACOSX/._g.txt": "\1", "data/g.txt": data})


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, in_zip, tarred])
def test_a_packed_file_is_read_and_a_cut_one_refused(pack, read):
    assert read(pack(EDGES)).ids == ("a", "b", "c")
    with pytest.raises(InputError, match="damaged or cut short"):
        read(pack(EDGES)[:-12])


def test_an_archive_gives_its_graph_and_its_node_table(read):
    graph = read(zipped({"nodes.csv": "Id,Label\na,Ann", "edges.csv": "Source,Target\na,b"}))
    assert graph.labels == ("Ann", "b")
    assert read(zipped({"g.txt": "About it", "g.gml": "graph [ node [ id 1 ] ]"})).name == "g"
    with pytest.raises(InputError, match=r"several files.*'one\.txt', 'two\.txt'"):
        read(zipped({"one.txt": EDGES, "two.txt": EDGES}))


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("utf-16-le", "Zürich 東京"),
        ("utf-16-be", "Zürich Bern"),
        ("utf-32", "Zürich 東京"),
        ("cp1252", "Zürich Besançon"),
        ("cp1252", "Genève £10"),
        ("cp1252", "€5"),
        ("cp1252", "Acme™ ©Acme Nº1 25°C µg m³"),
        ("cp1250", "Łódź Plzeň"),
        ("cp1250", "Michał żaba"),
        ("mac_roman", "Zürich Genève"),
        ("cp850", "Zürich Genève"),
        ("cp1251", "Москва Казань"),
        ("cp1251", "Москва Казань Самара Новосибирск Екатеринбург " * 2 + "Волгоград " * 9),
        ("gbk", "北京 深圳"),
        ("cp932", "東京 さくら"),
        ("cp949", "서울 부산"),
    ],
)
def test_usual_encodings_are_detected(encoding, names, read):
    text = "source,target\n" + "".join(f"hub,{name}\n" for name in names.split())
    assert read(text.encode(encoding)).ids == ("hub", *dict.fromkeys(names.split()))


def test_a_guessed_encoding_is_reported_and_can_be_set(read):
    data = "a,b\nb,Muğla".encode("cp1254")
    assert "Line 2 is not UTF-8, so the encoding was guessed" in read(data).notes[0]
    assert read(data, encoding="cp1254").ids[-1] == "Muğla"
    with pytest.raises(InputError, match="Line 2 is not utf-8 text"):
        read(data, encoding="utf-8")
    with pytest.raises(InputError, match="'klingon' is not an encoding"):
        read(data, encoding="klingon")


def test_a_stray_byte_does_not_spoil_the_rest_of_a_utf8_file(read):
    assert read("東京,Zürich\n".encode() + b"Z\xfcrich,x").ids == ("東京", "Zürich", "x")


def test_xml_is_read_in_the_encoding_that_it_declares(read):
    text = '<?xml version="1.0" encoding="ISO-8859-9"?><gexf><node id="Muğla"/></gexf>'
    assert read(text.encode("iso-8859-9")).ids == ("Muğla",)


def test_a_file_that_cannot_be_opened_is_named(tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"gone\.txt: There is no such file"):
        read_graph(tmp_path / "gone.txt")
    with pytest.raises(InputError, match="is a folder"):
        read_graph(tmp_path)
    with pytest.raises(InputError, match="not a NoneType"):
        read_graph(None)

    def deny(*_):
        raise PermissionError(13, "Permission denied")

    (tmp_path / "locked.txt").write_bytes(EDGES)
    monkeypatch.setattr(Path, "open", deny)  # root may read a file of any mode
    with pytest.raises(InputError, match="cannot be opened: permission denied"):
        read_graph(tmp_path / "locked.txt")


def test_the_name_of_an_upload_is_never_opened(tmp_path):
    (tmp_path / "g.txt").write_bytes(EDGES)
    assert read_graph(Upload(str(tmp_path / "g.txt"), b"x y")).ids == ("x", "y")


PAST_A_LIMIT = {
    "declares 2,000,000,000 nodes": lambda: "*Vertices 2000000000\n*Edges\n1 2",
    "declares 900,000,000 nodes": lambda: "%%MatrixMarket matrix\n900000000 900000000 1\n1 2",
    "nested deeper": lambda: "graph [ " + "a [ " * 10_000,
    "nested deeper than": lambda: "[" * 10_000,
    "nested deeper than the": lambda: "<graphml>" + "<graph><node>" * 10_000,
    "declares an XML entity": lambda: '<!DOCTYPE gexf [<!ENTITY a "b">]><gexf>&a;</gexf>',
    "cells on one line": lambda: "a," * 1_100_000,
    "unpacks to more than 128 MiB": lambda: gzip.compress(bytes(2**22)) * 40,
    "packed more than 3 times": lambda: in_zip(in_zip(in_zip(in_zip(EDGES)))),
}


@pytest.mark.parametrize("message", PAST_A_LIMIT)
def test_a_file_past_a_limit_is_refused_in_little_memory(message, read):
    content = PAST_A_LIMIT[message]()
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            read(content)
        assert tracemalloc.get_traced_memory()[1] < 80 * limits.MIB
    finally:
        tracemalloc.stop()


def test_size_is_limited_on_disk_in_a_zip_and_in_a_workbook(tmp_path, monkeypatch, read, workbook):
    monkeypatch.setattr(limits, "MAX_BYTES", 10_000)
    (tmp_path / "g.txt").write_bytes(EDGES * 2000)
    with pytest.raises(InputError, match="larger than the limit"):
        read_graph(tmp_path / "g.txt")
    for data in (in_zip(EDGES * 2000), workbook(Sheet=[["a", "b"]] * 200)):
        with pytest.raises(InputError, match="unpacks to more than"):
            read(data)


LONG_LIST = "".join(f"{n * 7919 % 99991} {n * n % 99989}\n" for n in range(120_000)).encode()
PACKERS = {
    "gzip": gzip.compress,
    "bzip2": lambda data: bz2.compress(data, 1),
    "xz": lambda data: lzma.compress(data, preset=0),
}


@pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)
def test_a_stream_that_declares_too_much_is_refused_from_its_start(pack, monkeypatch, read):
    monkeypatch.setattr(limits, "MAX_BYTES", 1_000_000)
    monkeypatch.setattr(streams, "_SAMPLE", 190_000)
    packed = bytearray(pack(LONG_LIST))
    middle = len(packed) // 3
    packed[middle : middle + 999] = b"\xff" * 999  # never reached
    with pytest.raises(InputError, match="unpacks to more than"):
        read(bytes(packed))


@pytest.mark.parametrize("parts", [1, 30])
@pytest.mark.parametrize("pack", PACKERS.values(), ids=PACKERS)
def test_a_stream_just_within_the_limit_is_read_though_its_start_packs_well(
    pack, parts, monkeypatch
):
    text = b"1 22\n" * 40_000 + LONG_LIST
    monkeypatch.setattr(limits, "MAX_BYTES", len(text))
    monkeypatch.setattr(streams, "_SAMPLE", 90_000)
    monkeypatch.setattr(streams, "_UNMEASURED", 500_000)
    step = len(text) // parts + 1
    packed = b"".join(pack(text[start : start + step]) for start in range(0, len(text), step))
    assert streams.inflate(packed, len(packed)) == text


def test_a_workbook_expands_no_entity(read, workbook):
    book = zipfile.ZipFile(io.BytesIO(workbook(Sheet=[[1, 2]])))
    parts = {name: book.read(name) for name in book.namelist()}
    sheet = parts["xl/worksheets/sheet1.xml"].replace(b"<v>2</v>", b"<v>&a;</v>")
    parts["xl/worksheets/sheet1.xml"] = b'<!DOCTYPE worksheet [<!ENTITY a "2">]>' + sheet
    with pytest.raises(InputError, match="declares XML entities"):
        read(zipped(parts))
