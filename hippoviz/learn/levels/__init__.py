"""Stacked levels: the clusters of one level are the place cells of the next.

`stack` builds the levels. A `layer` of neurons groups the cells of each, `chance` says whether its
groups stand out, and `ties` parts the groups that hang together by a weak tie. All of them work on
the `links` between cells. No learner is changed by any of this.
"""
