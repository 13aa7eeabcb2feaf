package io.sccflow.flink.emit;

import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.apache.kafka.common.errors.TransactionalIdNotFoundException;

/**
 * Asks the brokers what became of a transaction that they refuse to commit.
 *
 * <p>After a restore the connector commits the checkpoint's transactions again, under their stored
 * epoch. Since Kafka 4 a commit raises the epoch, so one that did succeed is refused with the same
 * error as one that timed out.
 */
final class Transactions {
  private Transactions() {}

  static boolean wasCommitted(Properties kafka, KafkaCommittable transaction) {
    String id = transaction.getTransactionalId();
    Admin admin = Admin.create(kafka);
    try {
      TransactionDescription found = admin.describeTransactions(List.of(id)).description(id).get();
      // A later producer with this id would have raised the epoch by starting, and by committing.
      return found.producerId() == transaction.getProducerId()
          && found.producerEpoch() <= transaction.getEpoch() + 1
          && (found.state() == TransactionState.PREPARE_COMMIT
              || found.state() == TransactionState.COMPLETE_COMMIT);
    } catch (ExecutionException e) {
      if (e.getCause() instanceof TransactionalIdNotFoundException) {
        return false;
      }
      throw new IllegalStateException("cannot find out whether " + id + " was committed", e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted while asking about " + id);
    } finally {
      admin.close(Duration.ZERO);
    }
  }
}
