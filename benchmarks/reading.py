"""Time and memory of `read_graph`, each file in a process of its own.

python benchmarks/reading.py [scale] [formats] [limits]
"""

import bz2
import gzip
import json
import lzma
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

MEMORY_CAP = 768 * 2**20  # on the data segment, while a file past a limit is refused
Edges = list[tuple[int, int, float]]


def random_edges(count: int) -> Iterator[Edges]:
    """Batches of edges among count / 10 nodes, in no order: the worst case for caches."""
    random = np.random.default_rng(0)
    for start in range(0, count, 10**6):
        size = min(10**6, count - start)
        ends = random.integers(count // 10, size=(2, size)).tolist()
        yield list(zip(*ends, random.uniform(0.1, 9, size).round(3).tolist(), strict=True))


def write(path: Path, count: int, head: str, edge: str, foot: str = "") -> Path:
    with path.open("w") as file:
        file.write(head)
        for batch in random_edges(count):
            file.writelines(edge.format(*values) for values in batch)
        file.write(foot)
    return path


def measure(path: Path, runs: int, capped: bool = False) -> tuple[float, int, str]:
    """The best time in seconds, the peak memory in MiB, and the graph or the refusal."""
    command = [sys.executable, __file__, "--capped" if capped else "--read", str(path)]
    results = [json.loads(subprocess.check_output(command)) for _ in range(runs)]
    seconds, memory, outcome = min(results)
    return seconds, memory, outcome


def read_once(path: str, capped: bool) -> None:
    from hippoviz.errors import InputError
    from hippoviz.io.read.graph_file import read_graph

    if capped:
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY_CAP, MEMORY_CAP))
    start = time.perf_counter()
    try:
        outcome = repr(read_graph(path))
    except InputError as error:
        outcome = str(error).removeprefix(f"{path}: ")
    seconds = time.perf_counter() - start
    # ru_maxrss would include the parent's memory at the time of the fork.
    status = Path("/proc/self/status")
    peak = int(status.read_text().split("VmHWM:")[1].split()[0]) if status.exists() else 0
    print(json.dumps([seconds, peak // 1024, outcome]))


def scale(folder: Path) -> None:
    times = []
    for count in (10**6, 10**7):
        seconds, memory, graph = measure(write(folder / "edges.txt", count, "", "{} {}\n"), 3)
        times.append(seconds)
        print(f"{count:>12,} edges {seconds:6.2f} s {memory:5} MiB  {graph}")
    print(f"10 times the edges take {times[1] / times[0]:.1f} times as long")


def formats(folder: Path) -> None:
    large, small = 10**6, 10**5
    files: dict[str, tuple[int, *tuple[str, ...]]] = {
        "named.csv": (large, "source,target,weight\n", "user{},user{},{}\n"),
        "quoted.csv": (large, '"from","to","weight"\n', '"user {}","user {}",{}\n'),
        "decimal-comma.csv": (large, "source;target;weight\n", "{0};{1};1,{1}5\n"),
        "unix-times.txt": (large, "", "{0} {1} 16{0:05}{2:03.0f}\n"),
        "dates.csv": (
            large,
            "source,target,date\n",
            "user{0},user{1},2024-03-01T10:15:00.{1:05}{2:.0f}\n",
        ),
        "networkx.txt": (large, "", "{} {} {{'weight': {}}}\n"),
        "graph.mtx": (
            large,
            f"%%MatrixMarket matrix coordinate real general\n{small} {small} {large}\n",
            "{} {} {}\n",
        ),
        "graph.net": (small, f"*Vertices {small // 10}\n0\n*Edges\n", "{} {} {}\n"),
        "graph.gml": (small, "graph [\n", "edge [ source {} target {} weight {} ]\n", "]"),
        "graph.graphml": (
            small,
            '<graphml><key id="w" attr.name="weight"/><graph>',
            '<edge source="{}" target="{}"><data key="w">{}</data></edge>\n',
            "</graph></graphml>",
        ),
        "graph.gexf": (
            small,
            "<gexf><graph><edges>",
            '<edge source="{}" target="{}" weight="{}"/>\n',
            "</edges></graph></gexf>",
        ),
        "graph.json": (
            small,
            '{"links": [',
            '{{"source": {}, "target": {}, "weight": {}}},\n',
            '{"source": 0, "target": 1}]}',
        ),
    }
    for name, (count, *texts) in files.items():
        seconds, memory, graph = measure(write(folder / name, count, *texts), 2)
        print(f"{name:18} {count:>10,} edges {seconds:6.2f} s {memory:5} MiB  {graph}")


def limits(folder: Path) -> None:
    block = b"1 2\n" * 2**22
    (folder / "bomb.gz").write_bytes(gzip.compress(block) * 256)
    (folder / "bomb.bz2").write_bytes(bz2.compress(bytes(2**25)) * 100)
    with (
        zipfile.ZipFile(folder / "bomb.zip", "w", zipfile.ZIP_DEFLATED) as archive,
        archive.open("edges.txt", "w") as member,
    ):
        member.writelines([block] * 40)
    with (folder / "huge.txt").open("wb") as file:
        file.truncate(2**32)
    entities = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    texts = {
        "declared.net": "*Vertices 2000000000\n*Edges\n1 2\n",
        "declared.mtx": "%%MatrixMarket matrix coordinate pattern general\n"
        "2000000000 2000000000 1\n1 2\n",
        "nested.gml": "graph [ " + "a [ " * 10**6,
        "nested.json": "[" * 10**7,
        "nested.graphml": "<graphml>" + "<graph><node>" * 10**6,
        "entities.gexf": f'<!DOCTYPE gexf [<!ENTITY e0 "x">{entities}]><gexf>&e12;</gexf>',
        "lines.txt": "1 2" + "\n" * 50_000_000,
        "wide.csv": "a," * 20_000_000,
    }
    for name, text in texts.items():
        (folder / name).write_text(text)
    part = write(folder / "part.txt", 2 * 10**6, "", "{} {}\n").read_bytes()
    real = {
        "real.gz": partial(gzip.open, compresslevel=1),
        "real.bz2": bz2.open,
        "real.xz": partial(lzma.open, preset=0),
    }
    for name, opener in real.items():
        with opener(folder / name, "wb") as stream:
            stream.writelines([part] * (600 * 2**20 // len(part) + 1))
    for name in ("bomb.gz", "bomb.bz2", "bomb.zip", "huge.txt", *texts, *real):
        seconds, memory, message = measure(folder / name, 1, capped=True)
        print(f"{name:15} {seconds:5.2f} s {memory:4} MiB  {message}")


def main(arguments: list[str]) -> None:
    if arguments[:1] in (["--read"], ["--capped"]):
        read_once(arguments[1], capped=arguments[0] == "--capped")
        return
    parts: dict[str, Callable[[Path], None]] = {
        "scale": scale,
        "formats": formats,
        "limits": limits,
    }
    for name in arguments or parts:
        with tempfile.TemporaryDirectory() as folder:
            parts[name](Path(folder))


if __name__ == "__main__":
    main(sys.argv[1:])
