"""Text and workbooks as rows and columns. Start with `rows`, which has the two data types.

`separators` and `splitting` cut text into rows, `comments` and `edge_table` find the table among
them, and `columns` decides what each column means. A new rule goes with the step that it refines.
"""
