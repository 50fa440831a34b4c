"""What the Lab page and the lab's commands share: background jobs, charts, pictures and files.

The studies themselves are in hippoviz/lab, and their controls are in ui/panels/lab. Start at
files.py, which lists what each study writes. A new kind of chart goes in charts.py.
"""
