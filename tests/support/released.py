"""The files that the first release wrote. tests/released/README.md says what each is."""

from steadybeat.files.shipped import ROOT

RELEASE = ROOT / "tests/released/0.1.0"
