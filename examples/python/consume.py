"""Prints one of sccflow's result topics as JSON lines, from its beginning.

Example: python3 consume.py events
"""

import argparse
import json
import sys
from datetime import datetime

from confluent_kafka import OFFSET_BEGINNING, Consumer, KafkaError, TopicPartition

from single_object import Codec

RECORDS = {
    "labels": "VertexLabel",
    "events": "ComponentEvent",
    "summaries": "SnapshotSummary",
    "le-lists": "LeList",
    "dead-letters": "DeadLetter",
}


def gone(key: bytes) -> dict:
    """Names the vertex of a tombstone."""
    graph, tab, vertex = key.decode().partition("\t")
    if not tab:
        graph, vertex = "default", graph
    return {"graph": graph, "vertex": vertex, "gone": True}


def plain(value):
    """Converts the two types that Avro has and JSON lacks."""
    if isinstance(value, datetime):
        return round(value.timestamp() * 1000)
    return value.decode(errors="replace")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stream", choices=RECORDS)
    parser.add_argument("--bootstrap-servers", default="127.0.0.1:9092")
    parser.add_argument("--output-prefix", default="sccflow")
    parser.add_argument("--bounded", action="store_true", help="stop at the topic's end")
    args = parser.parse_args()

    codec = Codec(RECORDS[args.stream])
    topic = f"{args.output_prefix}.{args.stream}"
    consumer = Consumer(
        {
            "bootstrap.servers": args.bootstrap_servers,
            "group.id": "sccflow-example",
            "enable.auto.commit": False,
            "enable.partition.eof": args.bounded,
            # Anything else would also see the records of attempts that failed.
            "isolation.level": "read_committed",
        }
    )
    try:
        unfinished = set(consumer.list_topics(topic, timeout=30).topics[topic].partitions)
        if not unfinished:
            sys.exit(f"the topic {topic} does not exist")
        consumer.assign([TopicPartition(topic, p, OFFSET_BEGINNING) for p in unfinished])
        while unfinished:
            message = consumer.poll(1)
            if message is None:
                continue
            if not message.error():
                value = message.value()
                record = gone(message.key()) if value is None else codec.decode(value)
                print(json.dumps(record, default=plain), flush=True)
            elif message.error().code() == KafkaError._PARTITION_EOF:
                unfinished.discard(message.partition())
            else:
                sys.exit(message.error().str())
    except KeyboardInterrupt:
        pass
    finally:
        consumer.close()


if __name__ == "__main__":
    main()
