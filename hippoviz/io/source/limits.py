"""The limits on a file, each checked before the memory that it guards is taken."""

from hippoviz.errors import InputError

MIB = 2**20
MAX_BYTES = 512 * MIB
# Past FREE_BYTES, an archive may unpack to MAX_RATIO times its size. Real graphs reach 3 to 30.
FREE_BYTES = 128 * MIB
MAX_RATIO = 100
MAX_LAYERS = 3
MAX_MEMBERS = 10_000
MAX_LINES = 40_000_000
MAX_CELLS = 120_000_000
MAX_SHEET_CELLS = 30_000_000
MAX_COLUMNS = 1_000_000
MAX_ATTRIBUTES = 200  # each is stored for every node, so more would not be linear
MAX_EDGE_ATTRIBUTES = 50
MAX_DECLARED_NODES = 5_000_000
MAX_DEPTH = 100


def check_size(size: int, most: int | None = None) -> None:
    if size > (most := most or MAX_BYTES):
        raise InputError(f"The file is larger than the limit of {most // MIB:,} MiB.")


def most_unpacked(packed: int) -> int:
    return min(MAX_BYTES, max(FREE_BYTES, MAX_RATIO * packed))


def check_unpacked(size: int, packed: int) -> None:
    if size > (limit := most_unpacked(packed)):
        raise InputError(
            f"The archive unpacks to more than {limit // MIB} MiB, the limit for one of its size."
        )


def check_count(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(f"The file has {count:,} {things}. The limit is {limit:,}.")


def check_declared(nodes: int, line: int) -> None:
    if nodes > MAX_DECLARED_NODES:
        raise InputError(
            f"Line {line} declares {nodes:,} nodes. The limit is {MAX_DECLARED_NODES:,}."
        )


def check_defaults(attributes: int) -> None:
    check_count(attributes, MAX_ATTRIBUTES, "or more attributes with a default")


def check_depth(depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"The file is nested deeper than the limit of {MAX_DEPTH} levels.")
