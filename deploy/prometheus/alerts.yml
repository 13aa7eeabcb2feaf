# For Flink's Prometheus reporter, and jobs whose name starts with sccflow.
# docs/deployment.md says what to do on each alert.
groups:
  - name: sccflow
    rules:
      - alert: SccflowDown
        expr: absent(flink_jobmanager_job_runningTime{job_name=~"sccflow.*"} > 0)
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: The job is not running.

      # Kafka aborts a transaction after 15 minutes.
      - alert: SccflowNotCommitting
        expr: changes(flink_jobmanager_job_numberOfCompletedCheckpoints{job_name=~"sccflow.*"}[5m]) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: No checkpoint completes, so no result is committed.

      - alert: SccflowRestarting
        expr: increase(flink_jobmanager_job_numRestarts{job_name=~"sccflow.*"}[30m]) >= 3
        labels: {severity: warning}
        annotations:
          summary: The job keeps restarting.

      # The job stops itself at three quarters, and a snapshot needs room of its own.
      - alert: SccflowHeapFilling
        expr: |
          sum by (tm_id) (flink_taskmanager_job_task_operator_sccflow_bytesHeld{job_name=~"sccflow.*"})
            / max by (tm_id) (flink_taskmanager_Status_JVM_Memory_Heap_Max) > 0.35
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: The graphs of a TaskManager hold over a third of its heap.

      - alert: SccflowFallingBehind
        expr: |
          sum by (job_name) (flink_taskmanager_job_task_operator_pendingRecords{job_name=~"sccflow.*"}) > 100000
            and sum by (job_name) (deriv(flink_taskmanager_job_task_operator_pendingRecords{job_name=~"sccflow.*"}[10m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: The backlog in Kafka keeps growing.

      # The delay is that of a subtask's last snapshot, so it counts only while there are new ones.
      - alert: SccflowSnapshotsDelayed
        expr: |
          max by (job_name) (
            flink_taskmanager_job_task_operator_sccflow_snapshotDelayMillis{job_name=~"sccflow.*"} > 300000
              and increase(flink_taskmanager_job_task_operator_sccflow_snapshots{job_name=~"sccflow.*"}[15m]) > 0
          )
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: Snapshots come over five minutes after their time.

      - alert: SccflowTimeStands
        expr: |
          max by (job_name) (changes(flink_taskmanager_job_task_operator_currentOutputWatermark{job_name=~"sccflow.*", operator_name="snapshots"}[10m])) == 0
            and sum by (job_name) (flink_taskmanager_job_task_operator_sccflow_pendingUpdates{job_name=~"sccflow.*"}) > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Updates wait for a window, and event time does not move.

      - alert: SccflowLateUpdates
        expr: |
          sum by (job_name) (rate(flink_taskmanager_job_task_operator_sccflow_lateUpdates{job_name=~"sccflow.*"}[15m]))
            / sum by (job_name) (rate(flink_taskmanager_job_task_operator_sccflow_updates{job_name=~"sccflow.*"}[15m])) > 0.01
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: Over 1% of the updates come after their window has closed.

      - alert: SccflowDeadLetters
        expr: sum by (job_name) (increase(flink_taskmanager_job_task_operator_sccflow_deadLetters{job_name=~"sccflow.*"}[15m])) > 0
        labels: {severity: warning}
        annotations:
          summary: Some input is being rejected.
