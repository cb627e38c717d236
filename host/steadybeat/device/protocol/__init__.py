"""The bytes that a device sends and takes. docs/protocols.md has the layouts."""
