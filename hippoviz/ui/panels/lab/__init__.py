"""The Lab page's tabs, one for each study. stability.py is the shortest example.

A new tab starts its study through `job_panel` in job.py, and is listed in pages/lab.py.
"""
