package io.sccflow.cli.run;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RpcOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.runtime.executiongraph.AccessExecutionVertex;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.runtime.minicluster.MiniClusterJobClient;
import org.apache.flink.runtime.minicluster.MiniClusterJobClient.JobFinalizationBehavior;
import org.apache.flink.runtime.scheduler.exceptionhistory.RootExceptionHistoryEntry;
import org.apache.flink.util.SerializedThrowable;

/** Flink's mini cluster, sized for one job and listening on loopback only. */
final class LocalCluster extends MiniCluster {
  private static final String LOOPBACK = "127.0.0.1";

  /** All parts share one JVM, so none can be lost; a long pause is only the garbage collector. */
  private static final Duration PATIENCE = Duration.ofHours(12);

  LocalCluster(Configuration configuration, int slots) {
    super(
        new MiniClusterConfiguration.Builder()
            .setConfiguration(configuration)
            .setNumTaskManagers(1)
            .setNumSlotsPerTaskManager(slots)
            .build());
  }

  /** The settings that {@code --flink} starts from. */
  static Configuration defaults() {
    return new Configuration()
        .set(RestOptions.BIND_ADDRESS, LOOPBACK)
        .set(RestOptions.ADDRESS, LOOPBACK)
        .set(RestOptions.BIND_PORT, "0")
        .set(JobManagerOptions.BIND_HOST, LOOPBACK)
        .set(JobManagerOptions.ADDRESS, LOOPBACK)
        .set(TaskManagerOptions.BIND_HOST, LOOPBACK)
        .set(TaskManagerOptions.HOST, LOOPBACK)
        .set(WebOptions.SUBMIT_ENABLE, false)
        // Heartbeats carry the accumulators.
        .set(HeartbeatManagerOptions.HEARTBEAT_INTERVAL, Duration.ofMillis(300))
        .set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, PATIENCE)
        .set(RpcOptions.ASK_TIMEOUT_DURATION, PATIENCE);
  }

  JobClient submit(JobGraph graph) throws ExecutionException, InterruptedException {
    submitJob(graph).get();
    return new MiniClusterJobClient(
        graph.getJobID(), this, getClass().getClassLoader(), JobFinalizationBehavior.NOTHING);
  }

  /** Returns why tasks failed, which the failure of a job that was being stopped leaves out. */
  List<Throwable> taskFailures(JobID job) throws ExecutionException, InterruptedException {
    List<Throwable> causes = new ArrayList<>();
    for (AccessExecutionVertex task : getExecutionGraph(job).get().getAllExecutionVertices()) {
      task.getCurrentExecutionAttempt()
          .getFailureInfo()
          .map(info -> SerializedThrowable.get(info.getException(), getClass().getClassLoader()))
          .ifPresent(causes::add);
    }
    return causes;
  }

  /** A failure that Flink answered with a restart, or with the end of the job. */
  record Failure(long time, Throwable cause) {}

  /** Returns the most recent failures, oldest first. No client interface offers them. */
  List<Failure> failures(JobID job) throws ExecutionException, InterruptedException {
    List<Failure> failures = new ArrayList<>();
    for (RootExceptionHistoryEntry entry :
        getDispatcherGatewayFuture()
            .thenCompose(dispatcher -> dispatcher.requestExecutionGraphInfo(job, PATIENCE))
            .get()
            .getExceptionHistory()) {
      Throwable cause = SerializedThrowable.get(entry.getException(), getClass().getClassLoader());
      failures.add(new Failure(entry.getTimestamp(), cause));
    }
    return failures;
  }
}
