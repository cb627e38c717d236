"""A walk over a MATLAB 5 file's tags, before SciPy, which trusts them and can crash on damage."""

import struct
import zlib
from collections.abc import Iterator

from steadybeat.recordings.table import limits

_HEADER_BYTES = 128
_TAG_BYTES = 8
_PIECE_BYTES = 1 << 14

_MATRIX, _COMPRESSED = 14, 15
_PLAIN_TYPES = {1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18}
# By class of array: flags, shape, name and values. A sparse one also has two of indices.
_PLAIN_PARTS = {**dict.fromkeys(range(4, 16), 4), 5: 6}
_COMPLEX_FLAG = 0x800


def check_elements(data: bytes, name: str) -> None:
    """Raises ValueError or zlib.error for damage, and refuses what unpacks past the limits."""
    order = {b"IM": "<", b"MI": ">"}.get(data[_HEADER_BYTES - 2 : _HEADER_BYTES])
    if order is None:
        return
    unpacked = 0
    for kind, body in _elements(memoryview(data)[_HEADER_BYTES:], order):
        if kind == _MATRIX:
            _check_matrix(body, order)
        elif kind == _COMPRESSED:  # its checksum shows damage
            stream = zlib.decompressobj()
            for start in range(0, len(body), _PIECE_BYTES):
                unpacked += len(stream.decompress(body[start : start + _PIECE_BYTES]))
                limits.check_compression(name, len(data), unpacked)
                limits.check_size(name, unpacked, limits.IN_MEMORY_BYTES)


def _elements(data: memoryview, order: str) -> Iterator[tuple[int, memoryview]]:
    position = 0
    while position + _TAG_BYTES <= len(data):
        kind, size = struct.unpack_from(f"{order}II", data, position)
        position += _TAG_BYTES
        if kind >> 16:  # up to four bytes, kept in the tag itself
            yield kind & 0xFFFF, data[position - 4 : position]
            continue
        if position + size > len(data):
            raise ValueError("a variable is cut short")
        yield kind, data[position : position + size]
        position += size if kind == _COMPRESSED else size + -size % _TAG_BYTES


def _check_matrix(data: memoryview, order: str) -> None:
    parts = list(_elements(data, order))
    if not parts:
        return
    (flags,) = struct.unpack_from(f"{order}I", parts[0][1])
    plain_parts = _PLAIN_PARTS.get(flags & 0xFF)
    if plain_parts and len(parts) != plain_parts + bool(flags & _COMPLEX_FLAG):
        raise ValueError("a variable lacks a part")
    for kind, body in parts:
        if kind == _MATRIX and not plain_parts:
            _check_matrix(body, order)
        elif kind not in _PLAIN_TYPES:
            raise ValueError("a variable has an unknown type")
