"""Guided lessons. lesson.py reads one, player.py runs its steps, and panel.py shows their text.

pictures/ has what their pictures are drawn from, and challenges.py checks what a reader tries.
A new lesson needs no code. Add files/NUMBER-NAME.toml, in the format of docs/teaching.md. If it
needs a new quantity in its text or its conditions, add a method to `Measures` in measures.py.
"""
