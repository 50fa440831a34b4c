"""Writing a generated graph's settings and the learner's into the page's URL, and reading them."""

from collections.abc import Mapping, Sequence

from hippoviz.errors import InputError
from hippoviz.graph.generate.generators import GENERATORS
from hippoviz.learn.parameters import PARAMETERS
from hippoviz.learn.settings import Options
from hippoviz.parameters import Parameter, Value
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated

GRAPH = Parameter("graph", "The graph", "", str, "lfr", words=tuple(GENERATORS))
_GRAPH_KEYS = {"seed": "graph_seed"}
_LEARNER_KEYS = {"n_clusters": "k", "random_state": "seed"}
_OPENING: Options = {"mode": "paper", "random_state": 1}


def query_of(explorer: Explorer) -> dict[str, str]:
    """The query that leads to this run. It is empty for an uploaded graph, which no link holds."""
    source, options = explorer.source, explorer.options
    if not isinstance(source, Generated):
        return {}
    return {
        "graph": source.name,
        **_written(GENERATORS[source.name].parameters, source.values, _GRAPH_KEYS),
        **{_LEARNER_KEYS.get(name, name): str(options[name]) for name in ("mode", "n_clusters")},
        **_written(PARAMETERS, options, _LEARNER_KEYS),
    }


def explorer_at(query: Mapping[str, str]) -> Explorer:
    """Start the run that a query describes. A bad value is reported, and its default is used."""
    problems: list[str] = []
    name = str(_read([GRAPH], query, {}, problems).get("graph", GRAPH.default))
    source = Generated(name, _read(GENERATORS[name].parameters, query, _GRAPH_KEYS, problems))
    options = {**_OPENING, **_read(PARAMETERS, query, _LEARNER_KEYS, problems)}
    safe = {name: options[name] for name in _OPENING}
    # Values that are each allowed may still not work together.
    for attempt in ((source, options), (source, safe), (Generated(name), options)):
        try:
            explorer = Explorer(*attempt)
            break
        except InputError as error:
            problems.append(str(error))
    else:
        explorer = Explorer(Generated(name), safe)
    if problems:
        causes = " ".join(problem[:300] for problem in dict.fromkeys(problems))
        explorer.notice = f"The link has a bad value, so a default is used. {causes}"
    return explorer


def _written(
    table: Sequence[Parameter], values: Options, keys: Mapping[str, str]
) -> dict[str, str]:
    changed = {p.name: values[p.name] for p in table if values.get(p.name, p.default) != p.default}
    return {
        keys.get(name, name): ",".join(value) if isinstance(value, tuple) else str(value)
        for name, value in changed.items()
    }


def _read(
    table: Sequence[Parameter],
    query: Mapping[str, str],
    keys: Mapping[str, str],
    problems: list[str],
) -> dict[str, Value]:
    values = {}
    for parameter in table:
        if (key := keys.get(parameter.name, parameter.name)) in query:
            try:
                values[parameter.name] = parameter.parse(query[key])
            except InputError as error:
                problems.append(str(error))
    return values
