"""Avro single-object encoding, which the avro package lacks, for sccflow's schemas."""

import io
from pathlib import Path

import avro.io
import avro.schema

SCHEMAS = Path(__file__).resolve().parents[2] / "avro-schemas" / "src" / "main" / "avro"


def fingerprint(data: bytes) -> int:
    """The Avro specification's 64-bit Rabin fingerprint."""
    empty = 0xC15D213AA4D7A795
    value = empty
    for byte in data:
        value ^= byte
        for _ in range(8):
            value = (value >> 1) ^ (empty if value & 1 else 0)
    return value


class Codec:
    """Encodes and decodes one kind of record, such as EdgeUpdate."""

    def __init__(self, name: str) -> None:
        self.schema = avro.schema.parse((SCHEMAS / f"{name}.avsc").read_text(encoding="utf-8"))
        # The package leaves a timestamp's type in an object, which the specification does not.
        canonical = self.schema.canonical_form.replace('{"type":"long"}', '"long"')
        mark = fingerprint(canonical.encode())
        self.header = b"\xc3\x01" + mark.to_bytes(8, "little")

    def encode(self, record: dict) -> bytes:
        out = io.BytesIO()
        out.write(self.header)
        avro.io.DatumWriter(self.schema).write(record, avro.io.BinaryEncoder(out))
        return out.getvalue()

    def decode(self, value: bytes) -> dict:
        if not value.startswith(self.header):
            raise ValueError(f"not a single-object {self.schema.name}; was --output-format set?")
        body = io.BytesIO(value[len(self.header) :])
        return avro.io.DatumReader(self.schema).read(avro.io.BinaryDecoder(body))
