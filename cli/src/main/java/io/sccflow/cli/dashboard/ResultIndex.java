package io.sccflow.cli.dashboard;

import io.sccflow.avro.ComponentEvent;
import io.sccflow.avro.DeadLetter;
import io.sccflow.avro.LeList;
import io.sccflow.avro.SnapshotSummary;
import io.sccflow.avro.VertexLabel;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** All that has been read of the five streams, and how the reading goes. */
final class ResultIndex {
  final Store store;
  final SnapshotIndex snapshots;
  final EventIndex events;
  final VertexIndex vertices;
  final DeadLetterLog deadLetters = new DeadLetterLog();

  /** Rises with every change, so that a page knows when to ask again. */
  final AtomicLong version = new AtomicLong();

  /** Whether records that were there at the start are still unread. */
  volatile boolean loading = true;

  /** Why nothing is being read at the moment. */
  volatile @Nullable String outage;

  /** The last record or file that had to be passed over. */
  volatile @Nullable String damage;

  private final List<History> histories;

  ResultIndex(Store store) {
    this.store = store;
    History labels = new History(store.map("labels"));
    History lists = new History(store.map("lists"));
    History sizes = new History(store.map("sizes"));
    histories = List.of(labels, lists, sizes);
    snapshots = new SnapshotIndex(store);
    events = new EventIndex(store, sizes);
    vertices = new VertexIndex(labels, lists);
  }

  /** Takes a record, with the epoch milliseconds at which the job wrote it. */
  void add(SpecificRecord record, long writtenAt) {
    if (record instanceof VertexLabel label) {
      vertices.add(label);
    } else if (record instanceof LeList list) {
      vertices.add(list);
    } else if (record instanceof ComponentEvent event) {
      events.add(event);
    } else if (record instanceof SnapshotSummary summary) {
      snapshots.add(summary, writtenAt);
    } else {
      deadLetters.add((DeadLetter) record);
    }
    version.incrementAndGet();
  }

  /** Notes that the feed has no old records left, and lets queries see all that was added. */
  void caughtUp() {
    for (History history : histories) {
      if (history.flush()) {
        version.incrementAndGet();
      }
    }
    loading = false;
  }

  /** Forgets everything, because another run has replaced the results. */
  void clear() {
    loading = true;
    damage = null;
    histories.forEach(History::flush);
    store.clear();
    deadLetters.clear();
    version.incrementAndGet();
  }
}
