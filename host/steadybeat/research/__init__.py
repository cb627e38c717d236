"""Data sets, training, evaluation and other papers' methods. Only the commands import it."""
