"""FIT files as Garmin's own decoder reads them."""

from garmin_fit_sdk import Decoder, Stream


def decoded(data):
    """The messages of each kind, in the order in which the kinds first come. Checks both CRCs."""
    assert Decoder(Stream.from_byte_array(bytearray(data))).check_integrity()
    messages, errors = Decoder(Stream.from_byte_array(bytearray(data))).read()
    assert errors == []
    return {kind.removesuffix("_mesgs"): found for kind, found in messages.items()}
