"""The paper's five experiments. `experiments` lists their trials, and `claims` judges them."""
