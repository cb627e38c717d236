"""What `doctor` printed."""


def findings(outcome):
    """The verdict and the text, by subject."""
    return {line[8:23].strip(): (line[:8].strip(), line[23:]) for line in outcome.out.splitlines()}
