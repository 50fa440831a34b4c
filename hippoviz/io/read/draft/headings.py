"""The headings that people and programs give to columns and attributes, and how to find them."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import takewhile

from hippoviz.errors import InputError
from hippoviz.io.source.phrases import quote, quote_few

_words = str.split

# Headings of the source and the target, the most reliable pair first.
_ENDS = (
    "source/target from/to src/dst src/dest src/tgt src/trg src/target source/destination "
    "source/dest origin/destination origin/dest start/end sender/receiver sender/recipient "
    "head/tail parent/child citing/cited follower/followee follower/followed ego/alter pre/post "
    "bait/prey regulator/target tf/target subject/object row/col row/column quelle/ziel von/nach "
    "source/cible origen/destino origem/destino источник/цель"
)
_END_PAIRS = [pair.split("/") for pair in _ENDS.split()]
_AROUND_AN_END = r"(?:node|vertex|id|name|label|index|idx|key)*"
WEIGHTS = _words(
    "weight weights edgeweight wt w value strength count counts freq frequency score combinedscore "
    "similarity n gewicht poids peso вес rating"
)
NODE_IDS = _words("id nodeid node vertex vertexid key name nodename sharedname label")
LABELS = _words("label name sharedname nodename displayname title")
CLASSES = _words(
    "truth groundtruth gt community communityid cluster class group module partition membership "
    "category"
)
NO_BREAK = re.compile("[\xa0\u2007\u202f]")
TOTAL = re.compile(r"(?i)(grand |row |column )?(totals?|sum|summe|gesamt):?")
# The last words in the names of columns that are not weights, and seldom an end of the edges.
TIMES = _words("time timestamp datetime date ts year month week day")
_WHEN = TIMES + _words(
    "timestep unixtime unixts epoch starttime endtime startdate enddate when zeit uhrzeit "
    "zeitpunkt zeitstempel datum jahr heure année fecha hora año дата время"
)
_NOT_WHEN = _words(
    "travel trip transit flight driving walking response reaction wait waiting lead spent total "
    "sum mean avg average median per duration birth zone"
)
_STEPS = _words("step frame tick period round wave snapshot start begin onset since tstart")
_UNTIL = _words("end ended endtime enddate tend stop until to finish terminus ende bis fin last")
_ANNOTATIONS = _words("index idx no key t layer sign label kind relation interaction type unnamed")
# Words that head a column of nodes, and are hardly ever the name of one.
_NOUNS = re.compile(
    r"(node|vertex|name|id|source|target|from|to|user|item|person|people|friend|actor|movie|film"
    r"|author|coauthor|paper|gene|protein|drug|disease|character|hero|comic|book|word|term|tag"
    r"|hashtag|city|country|airport|station|company|member|group|student|teacher|course|employee"
    r"|manager|customer|product|player|team|winner|loser|home|away|predator|species|plant|page"
    r"|pollinator|caller|callee|buyer|seller|exporter|importer|first|second|left|right|mentor"
    r"|mentee|supplier|client|vendor|lender|borrower|payer|payee|donor|recipient|investor|owner"
    r"|supervisor|advisor|employer|staff|contact|account|project|respondent|reportsto"
    r"|colleague|coworker|collaborator)+s?"
)


def simplified(name: str) -> str:
    """A name without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "", name.casefold())


def canonical(name: str) -> str:
    """One spelling for names that look the same: accents are composed, and spaces are plain."""
    return name if name.isascii() else unicodedata.normalize("NFC", plain_spaces(name))


def plain_spaces(name: str) -> str:
    return NO_BREAK.sub(" ", name)


def find_name(names: Sequence[str], wanted: Sequence[str]) -> int | None:
    """The position in `names` of the first of `wanted` that is there.

    Units and types after a name are ignored, and so is a namespace, as in `stringdb::score`.
    """
    keys = [simplified(re.sub(r"^.*::|(?<=\w) ?[(\[:].*", "", name[:80])) for name in names]
    return next((keys.index(key) for key in wanted if key in keys), None)


def find_label(names: Sequence[str], wanted: Sequence[str] = LABELS) -> int | None:
    """In a graph database, `:LABEL` or `~label` is the kind of node and not its name."""
    return find_name(["" if name.startswith((":", "~")) else name for name in names], wanted)


def find_ends(names: Sequence[str]) -> tuple[int, int] | None:
    """The two columns whose headings mean source and target, such as `from` and `to`."""
    # Neo4j's files for import have headings such as `person:START_ID(Person)`.
    roles = (re.sub(r".*:(START|END)_ID\b.*", r"\1", name[:80]) for name in names[:200])
    keys = [simplified(name) for name in roles]
    cores = [re.sub(rf"^{_AROUND_AN_END}|{_AROUND_AN_END}$", "", key) for key in keys]
    for source, target in _END_PAIRS:
        for spelled in (keys, cores):
            if source in spelled and target in spelled:
                first = spelled.index(source)
                partner = keys[first].replace(source, target)  # source id goes with target id
                return first, keys.index(partner) if partner in keys else spelled.index(target)
    return None


def find_pair(names: Sequence[str]) -> tuple[int, int] | None:
    """Two columns whose headings differ in one part, such as node1 and node2."""
    keys = [simplified(name[:80]) for name in names[:200]]
    for first, second in (("1", "2"), ("a", "b"), ("source", "target"), ("from", "to"), ("u", "v")):
        for position, key in enumerate(keys):
            for found in re.finditer(first, key):
                partner = key[: found.start()] + second + key[found.end() :]
                if partner in keys and (len(key) > 1 or key == "u"):
                    return position, keys.index(partner)
    # A database's query gives headings such as `n.name` and `m.name`.
    queried = [n for n, name in enumerate(names[:200]) if re.fullmatch(r"\w{1,9}\.name", name)]
    if len(queried) == 2:
        return queried[0], queried[1]
    return (keys.index("i"), keys.index("j")) if {"i", "j"} <= set(keys) else None


def count_numbered(header: Sequence[str]) -> int:
    """How many of the columns after the first are numbered from 1, as friend 1 and friend 2."""
    keys = [simplified(name[:80]) for name in header[1:200]]
    stem = keys[0].removesuffix("1") if keys else ""
    fits = (bool(stem) and key == f"{stem}{number}" for number, key in enumerate(keys, 1))
    return len(list(takewhile(bool, fits)))


def is_annotation(name: str) -> bool:
    """Whether a heading is that of row numbers, or of something such as an edge's type."""
    return last_word(name) in _ANNOTATIONS or simplified(name) in ("id", "edgeid", "rowid")


def last_word(name: str) -> str:
    return "".join(re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+", name)[-1:]).lower()


def words_of(name: str) -> list[str]:
    """The words of a heading in lower case, so that `startTime (s)` has three."""
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:80]).casefold())


def is_time_heading(name: str) -> bool:
    """Whether a heading plainly says when, as `Date sent` does and `travel time` does not."""
    words = words_of(name)
    timely = any(word in _WHEN for word in words) or (len(words) > 1 and words[-1] == "at")
    return timely and not any(word in _NOT_WHEN or word in WEIGHTS for word in words)


def may_be_time_heading(name: str) -> bool:
    """Also true of headings such as `t` and `step`, which mean a time only beside the two ends."""
    is_t = re.fullmatch(r"t( (start|[mun]?s|sec|min|h))?", " ".join(words_of(name))) is not None
    return is_t or is_time_heading(name) or find_name([name], _STEPS) is not None


def is_end_heading(name: str) -> bool:
    """Whether a heading is that of the time at which something ends."""
    return any(word in _UNTIL for word in words_of(name))


def is_node_noun(name: str) -> bool:
    return len(name) < 40 and _NOUNS.fullmatch(simplified(name)) is not None


def is_edge_header(row: Sequence[str]) -> bool:
    return bool(find_ends(row)) or (len(row) > 1 and all(map(is_node_noun, row[:2])))


def choose(names: Sequence[str], choice: str | int, kind: str = "column") -> int:
    """The position of the column or attribute that a person asked for, by name or number."""
    text = str(choice).strip()
    if isinstance(choice, str):
        for spell in (str, str.casefold, simplified):
            spelled = [spell(name) for name in names]
            if spell(text) and spell(text) in spelled:
                return spelled.index(spell(text))
    if re.fullmatch(r"[0-9]{1,9}", text) and 1 <= int(text) <= len(names):
        return int(text) - 1
    known = f"Choose from {quote_few(names, 20)}." if names else "The file has none."
    raise InputError(f"There is no {kind} {quote(text)}. {known}")
