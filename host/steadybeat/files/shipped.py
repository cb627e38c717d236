"""Where the models and firmware sources that come with Steadybeat are."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]

# A wheel carries its own copy; an editable install uses the checkout around it.
ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]
MODELS = ROOT / "models"
FIRMWARE = ROOT / "firmware"
