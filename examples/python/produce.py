"""Sends each "SOURCE TARGET" line of standard input to sccflow as an Avro EdgeUpdate.

Example: printf 'a b\\nb a\\n' | python3 produce.py
"""

import argparse
import sys
from datetime import datetime, timezone

from confluent_kafka import Producer

from single_object import Codec


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bootstrap-servers", default="127.0.0.1:9092")
    parser.add_argument("--topic", default="edges")
    parser.add_argument("--graph", default="default")
    parser.add_argument("--op", choices=["ADD", "REMOVE"], default="ADD")
    args = parser.parse_args()

    codec = Codec("EdgeUpdate")
    producer = Producer(
        {
            "bootstrap.servers": args.bootstrap_servers,
            "enable.idempotence": True,
            "message.timeout.ms": 30_000,
        }
    )
    problems = []

    def delivered(error, _message) -> None:
        if error:
            problems.append(error.str())

    for number, line in enumerate(sys.stdin, start=1):
        ids = line.split()
        if len(ids) != 2:
            problems.append(f"line {number} is not SOURCE TARGET")
            continue
        update = {
            "graph": args.graph,
            "op": args.op,
            "source": ids[0],
            "target": ids[1],
            "timestamp": datetime.now(timezone.utc),
        }
        # The key keeps one edge's updates in one partition, and so in order.
        key = f"{args.graph}\t{ids[0]}".encode()
        producer.produce(args.topic, codec.encode(update), key, on_delivery=delivered)
        if len(producer) >= 10_000:
            producer.flush()
    producer.flush()
    if problems:
        sys.exit(f"{len(problems)} lines were not sent; the first: {problems[0]}")


if __name__ == "__main__":
    main()
