# promtool test rules alerts.test.yml
# Each alert is silent at one time and fires at another. A series has a value a minute.
rule_files: [alerts.yml]
tests:
  - name: the job goes away
    interval: 1m
    input_series:
      - series: flink_jobmanager_job_runningTime{job_name="sccflow"}
        values: 1+60000x20 stale
    alert_rule_test:
      - {alertname: SccflowDown, eval_time: 20m}
      - alertname: SccflowDown
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: The job is not running.

  - name: checkpoints stop
    interval: 1m
    input_series:
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="sccflow"}
        values: 0+12x20 240+0x20
    alert_rule_test:
      - {alertname: SccflowNotCommitting, eval_time: 20m}
      - alertname: SccflowNotCommitting
        eval_time: 29m
        exp_alerts:
          - exp_labels: {severity: critical, job_name: sccflow}
            exp_annotations:
              summary: No checkpoint completes, so no result is committed.

  - name: one restart passes, and four do not
    interval: 1m
    input_series:
      - series: flink_jobmanager_job_numRestarts{job_name="sccflow"}
        values: 0+0x10 1+0x40 2 3 4 5+0x5
    alert_rule_test:
      - {alertname: SccflowRestarting, eval_time: 30m}
      - alertname: SccflowRestarting
        eval_time: 56m
        exp_alerts:
          - exp_labels: {severity: warning, job_name: sccflow}
            exp_annotations:
              summary: The job keeps restarting.

  - name: two subtasks fill a heap together
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_sccflow_bytesHeld{job_name="sccflow", tm_id="a", subtask_index="0"}
        values: 200+0x40
      - series: flink_taskmanager_job_task_operator_sccflow_bytesHeld{job_name="sccflow", tm_id="a", subtask_index="1"}
        values: 100+0x20 200+0x20
      - series: flink_taskmanager_Status_JVM_Memory_Heap_Max{tm_id="a"}
        values: 1000+0x40
    alert_rule_test:
      - {alertname: SccflowHeapFilling, eval_time: 20m}
      - alertname: SccflowHeapFilling
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: warning, tm_id: a}
            exp_annotations:
              summary: The graphs of a TaskManager hold over a third of its heap.

  - name: a backlog shrinks, and then grows
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_pendingRecords{job_name="sccflow"}
        values: 900000-10000x30 600000+10000x30
    alert_rule_test:
      - {alertname: SccflowFallingBehind, eval_time: 30m}
      - alertname: SccflowFallingBehind
        eval_time: 60m
        exp_alerts:
          - exp_labels: {severity: warning, job_name: sccflow}
            exp_annotations:
              summary: The backlog in Kafka keeps growing.

  - name: an old delay passes, and new ones do not
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_sccflow_snapshotDelayMillis{job_name="sccflow"}
        values: 400000+0x60
      - series: flink_taskmanager_job_task_operator_sccflow_snapshots{job_name="sccflow"}
        values: 5+0x30 6+1x30
    alert_rule_test:
      - {alertname: SccflowSnapshotsDelayed, eval_time: 30m}
      - alertname: SccflowSnapshotsDelayed
        eval_time: 50m
        exp_alerts:
          - exp_labels: {severity: warning, job_name: sccflow}
            exp_annotations:
              summary: Snapshots come over five minutes after their time.

  - name: the watermark stops
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_currentOutputWatermark{job_name="sccflow", operator_name="snapshots"}
        values: 0+60000x20 1200000+0x20
      - series: flink_taskmanager_job_task_operator_sccflow_pendingUpdates{job_name="sccflow"}
        values: 50+0x40
    alert_rule_test:
      - {alertname: SccflowTimeStands, eval_time: 20m}
      - alertname: SccflowTimeStands
        eval_time: 38m
        exp_alerts:
          - exp_labels: {severity: warning, job_name: sccflow}
            exp_annotations:
              summary: Updates wait for a window, and event time does not move.

  - name: late updates rise from 0.5% to 5%
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_sccflow_updates{job_name="sccflow"}
        values: 0+1000x60
      - series: flink_taskmanager_job_task_operator_sccflow_lateUpdates{job_name="sccflow"}
        values: 0+5x30 200+50x29
    alert_rule_test:
      - {alertname: SccflowLateUpdates, eval_time: 30m}
      - alertname: SccflowLateUpdates
        eval_time: 55m
        exp_alerts:
          - exp_labels: {severity: warning, job_name: sccflow}
            exp_annotations:
              summary: Over 1% of the updates come after their window has closed.

  - name: a restart resets the count, and then a letter comes
    interval: 1m
    input_series:
      - series: flink_taskmanager_job_task_operator_sccflow_deadLetters{job_name="sccflow"}
        values: 7+0x10 0+0x10 1+0x5
    alert_rule_test:
      - {alertname: SccflowDeadLetters, eval_time: 20m}
      - alertname: SccflowDeadLetters
        eval_time: 25m
        exp_alerts:
          - exp_labels: {severity: warning, job_name: sccflow}
            exp_annotations:
              summary: Some input is being rejected.
