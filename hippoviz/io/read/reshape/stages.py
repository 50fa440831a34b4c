"""The changes that are made to a draft between its reader and its graph, in their order."""

from hippoviz.errors import InputError
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.reshape.names import with_plain_spaces, with_single_names
from hippoviz.io.read.reshape.sides import with_sides_apart
from hippoviz.io.read.reshape.strongest import with_strongest_edges


def reshaped(draft: Draft, options: ReadOptions, notes: list[str]) -> Draft:
    draft = with_plain_spaces(draft, notes)
    if draft.paths:
        for name in ("split", "bipartite", "strongest"):
            if getattr(options, name):
                raise InputError(
                    f"The file holds paths, and --{name} is for edges. Leave it out, or choose the "
                    "source and target columns."
                )
        return draft
    draft = with_single_names(draft, options.split, notes)
    draft = with_sides_apart(draft, options.bipartite, notes)
    return with_strongest_edges(draft, options.strongest, notes) if options.strongest else draft
