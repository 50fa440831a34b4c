"""A Python script that repeats a run. Values are written as literals, so none can run as code."""

from collections.abc import Mapping

from hippoviz.learn.parameters import BY_NAME
from hippoviz.run.timeline import Timeline


def format_call(function: str, *positional: object, **named: object) -> str:
    arguments = [*map(ascii, positional), *(f"{name}={value!a}" for name, value in named.items())]
    return f"{function}({', '.join(arguments)})"


def script(timeline: Timeline, graph_lines: list[str]) -> str:
    """`graph_lines` are statements that leave the starting graph in `graph`."""
    lines = [
        '"""Repeats a hippoviz run exactly, and prints each node\'s cluster."""',
        "",
        "import hippoviz",
        "",
        *graph_lines,
        f"model = {format_call('hippoviz.Hippocluster', **_not_default(timeline.start.options))}",
        "run = hippoviz.Run(graph, model)",
    ]
    if steps := timeline.state.steps:
        every, memory = steps.pace
        lines[-1] = f"run = hippoviz.Run.following(graph, model, {every=}, {memory=})"
    batch = 0
    for event in [*timeline.events[: timeline.moment.events], None]:
        until = event.batch if event else timeline.moment.batch
        if until > batch:
            lines.append(format_call("run.step", until - batch))
        if event and event.command.recorded and "seed" in event.command.arguments:
            lines.append("# This edit is drawn again. It differs if the ground truth has changed.")
        if event:
            lines.append(format_call("run.apply", event.command.action, **event.command.arguments))
        batch = until
    lines += [
        "",
        "for node, cluster in run.assignments().items():",
        '    print(node, cluster, sep="\\t")',
    ]
    return "\n".join([*lines, ""])


def _not_default(options: Mapping[str, object]) -> dict[str, object]:
    return {n: value for n, value in options.items() if n == "mode" or value != BY_NAME[n].default}
