"""TensorFlow, imported without its start-up chatter. Only training may import this."""

import os

from steadybeat.errors import require_extra

require_extra("tensorflow", "train", "Training or converting a network")
os.environ.setdefault("TF_CPP_MIN_LOG_LEVEL", "3")
# These networks are too small to gain from threads, and one thread makes a run repeatable.
os.environ.setdefault("TF_NUM_INTRAOP_THREADS", "1")
os.environ.setdefault("TF_NUM_INTEROP_THREADS", "1")

# Its native code writes notices straight to the descriptor. A failed import still raises.
_standard_error = os.dup(2)
try:
    with open(os.devnull, "wb") as _nowhere:  # noqa: PTH123
        os.dup2(_nowhere.fileno(), 2)
        import tensorflow as tf
finally:
    os.dup2(_standard_error, 2)
    os.close(_standard_error)

__all__ = ["tf"]
