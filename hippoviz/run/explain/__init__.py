"""What a run's past explains: what is going wrong, the recovery from an edit, one node's history.

Nothing here changes the run. A new warning is a check in `diagnoses`.
"""
