"""A second run beside the first: one command apart, with the same draws and the same edits."""

from hippoviz.learn.fitting import with_seed
from hippoviz.learn.settings import Options
from hippoviz.run.commands import RESTART, SET, Command
from hippoviz.run.state import Moment, needs_restart
from hippoviz.run.timeline import Timeline


class Fork:
    def __init__(self, title: str, main: Timeline, parting: Moment, command: Command) -> None:
        self.title, self.parting, self.timeline = title, parting, main.copy()
        self.timeline.go_to(parting)
        self.timeline.apply(command)
        self.event = self.timeline.events[-1]
        self.follow(main)

    @classmethod
    def with_changes(cls, title: str, main: Timeline, changes: Options) -> "Fork":
        """From the present batch; or from the start, where a running learner cannot change so."""
        state = main.state
        # Equal batches keep the two runs on the same walks.
        changes = {"batch_size": state.learner.settings.batch_size, **changes}
        if main.moment.batch and not needs_restart(
            state.options, with_seed({**state.options, **changes})
        ):
            return cls(title, main, main.moment, Command.of(SET, **changes))
        return cls(title, main, Moment(0, 0), Command.of(RESTART, **{**state.options, **changes}))

    @classmethod
    def from_scratch(cls, main: Timeline, event: int) -> "Fork":
        """A learner that begins afresh on the graph as one edit left it."""
        parting = Moment(main.events[event].batch, event + 1)
        return cls(f"From scratch at batch {parting.batch:,}", main, parting, Command.of(RESTART))

    def follow(self, main: Timeline) -> None:
        """Stand at the main run's batch, with its edits. Its later settings are its own."""
        shared = [e for e in main.events[: self.parting.events] if e.batch <= self.parting.batch]
        later = [event for event in main.events[len(shared) :] if event.command.is_edit]
        events = sorted([*shared, self.event, *later], key=lambda event: event.batch)
        self.timeline.adopt(events, main.moment.batch)
