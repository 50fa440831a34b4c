"""The line that takes the caption's place when there is more to say."""

from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.narration import narration
from hippoviz.ui.views.tree import Tree, accent_button, button, h, message
from hippoviz.words import listed

_BATCHES_OF_NOTICE = 100


def _side_effects(explorer: Explorer) -> list[Tree]:
    effects, frame = explorer.side_effects, explorer.frame
    if not effects or frame.scores.events != effects.moment.events:
        return []
    if not 0 <= frame.batch - effects.moment.batch < _BATCHES_OF_NOTICE:
        return []
    back, accept = (message("moved", put_back=put_back) for put_back in (True, False))
    said, buttons = [], []
    if effects.moment.batch:
        said.append("The run keeps what it learned before. Start again to see this setting alone.")
        buttons.append(accent_button("Start again", "As Reset does", message("reset")))
    if effects.moved:
        said.append(f"Settings on auto have moved with it: {listed(effects.moved)}.")
        buttons += [button("Put them back", "Pin them as they were", back)] * bool(effects.before)
    return [h("span.hv-story", " ".join(said)), *buttons, button("OK", "Close this", accept)]


def advice(explorer: Explorer) -> list[Tree]:
    """What takes the caption's place: a scenario's story, moved settings, or a diagnosis."""
    if story := narration(explorer.demo, explorer.frame) or _side_effects(explorer):
        return story
    if explorer.is_timed or explorer.track:  # the diagnoses judge random walks on a fixed graph
        return []
    if explorer.forks:  # runs that are compared are often at fault on purpose
        return []
    found = explorer.analyses.diagnoses(explorer.frame, playing=explorer.view.playing)
    for diagnosis in found:
        if diagnosis.kind not in explorer.view.dismissed:
            fix, ignore = (message(name, kind=diagnosis.kind) for name in ("fix", "ignore"))
            return [
                h("span", diagnosis.sentence),
                *([accent_button(diagnosis.fix, "Make this change", fix)] if diagnosis.fix else []),
                button("Ignore", "Do not mention this again in this run", ignore),
            ]
    return []
