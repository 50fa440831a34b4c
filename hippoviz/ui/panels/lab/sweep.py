"""Choosing a parameter sweep."""

from hippoviz.lab.sweep import AXES, Sweep, parse_axis
from hippoviz.lab.trials import Recipe
from hippoviz.learn.settings import TRUE_K
from hippoviz.ui.lab.jobs import Job
from hippoviz.ui.panels.lab.job import check_load, controls_row, job_panel, new_job
from hippoviz.ui.panels.lab.sweep_results import sweep_results
from hippoviz.ui.panels.widgets import note
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated, check_size
from hippoviz.ui.state.tuning.parameter_values import TO_SWEEP


def sweep_panel(explorer: Explorer) -> None:
    graph, source = explorer.timeline.start.graph, explorer.source
    note(
        f"On the explorer's graph before any edits ({graph.name}, {graph.n_nodes:,} nodes), in "
        f"{explorer.options['mode']} mode with its current settings. Vary k and score by "
        "modularity to choose k as the paper proposes."
    )
    lfr = isinstance(source, Generated) and source.name == "lfr"
    names = [name for name in AXES if lfr or name not in ("mu", "n")]
    row = controls_row()
    texts: dict[str, str] = {}
    for label, default, of_values in (("Vary", 0, "Values"), ("And also", None, "Its values")):
        name = row.selectbox(
            label,
            [name for name in names if name not in texts],
            default,
            lambda name: AXES[name].label,
            key=f"sweep.{label}",
            persist_state="session",
            placeholder="Nothing",
            width=170,
            help="A parameter to try several values of.",
        )
        if name:
            suggested = TO_SWEEP.get(name) or _values_of_k(explorer)
            texts[name] = row.text_input(
                of_values,
                suggested,
                key=f"values.{name}.{suggested}",
                persist_state="session",
                width=200,
                help="With commas between them.",
            )
    seeds = row.number_input(
        "Seeds",
        1,
        50,
        5,
        width=125,
        key="sweep.seeds",
        persist_state="session",
        help="How many runs to make with each setting.",
    )

    def start() -> Job:
        axes = {name: parse_axis(name, text) for name, text in texts.items()}
        options = dict(explorer.options)
        if "n" in axes and options["n_clusters"] != "auto":
            options["n_clusters"] = TRUE_K
        recipe = Recipe.of(source.name, **source.values) if isinstance(source, Generated) else graph
        sweep = Sweep(recipe, options, axes, seeds)
        nodes, walks = (
            max(float(str(v)) for v in axes.get(name, [usual]))
            for name, usual in (("n", graph.n_nodes), ("walks_per_node", 15))
        )
        check_size(int(nodes), 0)
        check_load(sweep.size * max(1, round(walks / 15)), int(nodes))
        return new_job(sweep, source)

    job_panel("sweep", "Sweep", start, sweep_results, row)


def _values_of_k(explorer: Explorer) -> str:
    k, most = len(explorer.frame.neurons) or 8, explorer.timeline.start.graph.n_nodes
    values = {k - 1, k + 1, *(round(k * factor) for factor in (0.3, 0.5, 0.7, 1, 1.4, 2, 3))}
    return ", ".join(str(value) for value in sorted(values) if 1 <= value <= most)
