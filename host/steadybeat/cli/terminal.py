"""Messages, on standard error."""

import sys


def printable(text: str) -> str:
    """Text from a file or a device, with whatever could steer a terminal spelled out."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def tell(message: str) -> None:
    print(printable(message), file=sys.stderr)
