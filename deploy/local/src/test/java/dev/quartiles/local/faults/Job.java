package dev.quartiles.local.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quartiles.testkit.Await;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;

/** The job for one kind of window, through all its restarts and savepoints. */
final class Job {
  static final int IDLE_SECONDS = 6;

  private static final int SAVEPOINT_ATTEMPTS = 5;

  final Windows windows;
  private final FlinkCluster flink;
  private final KafkaCluster kafka;
  private final Path folder;
  private int rescales;
  private String route;

  Job(Windows windows, FlinkCluster flink, KafkaCluster kafka, Path folder) {
    this.windows = windows;
    this.flink = flink;
    this.kafka = kafka;
    this.folder = folder;
  }

  int parallelism() {
    return 2 + rescales % 2;
  }

  /** The jobs take turns, so that every fault meets both kinds of checkpoint. */
  private boolean isUnaligned() {
    return (windows.ordinal() + rescales) % 2 == 1;
  }

  void submit(String... more) throws Exception {
    // Transactions take most of the run's CPU, and the pause spaces them out on a busy machine.
    String command =
        """
        run --cluster %s --name %s --input %s --output %s --time time %s \
        --out-of-order 1s --idle-timeout %ss --checkpoint-interval 2s --parallelism %s \
        --memory 16m -D execution.checkpointing.min-pause=3s \
        -D execution.checkpointing.unaligned.enabled=%s \
        -D restart-strategy.type=fixed-delay -D restart-strategy.fixed-delay.attempts=1000 \
        -D restart-strategy.fixed-delay.delay=500ms\
        """
            .formatted(
                flink.url(),
                windows,
                kafka.linkedUri(Load.TOPIC),
                kafka.linkedUri(windows.resultsTopic()),
                windows.flags,
                IDLE_SECONDS,
                parallelism(),
                isUnaligned());
    Path log = folder.resolve("submit-" + windows + "-" + rescales + ".log");
    try (Node run = Node.quartiles(log, command, more)) {
      route = "/jobs/" + run.awaitMessage("Submitted job (\\w+) ", 1);
      run.awaitSuccess();
    }
    assertThat(await("/checkpoints/config", "/unaligned_checkpoints").asBoolean())
        .isEqualTo(isUnaligned());
    assertThat(await("", "/vertices/0/parallelism").asInt()).isEqualTo(parallelism());
  }

  /** Moves through a savepoint to the other parallelism and the other kind of checkpoint. */
  void rescale() throws Exception {
    String savepoint = stopWithSavepoint();
    rescales++;
    submit("--from-savepoint", savepoint);
  }

  String stopWithSavepoint() throws Exception {
    // A failover that is still under way refuses the savepoint, and the job goes on.
    for (int attempt = 1; ; attempt++) {
      JsonNode outcome = flink.post(route + "/stop");
      if (outcome.has("request-id")) {
        outcome = await("/savepoints/" + outcome.get("request-id").asText(), "/operation");
      }
      if (outcome.hasNonNull("location")) {
        return outcome.get("location").asText();
      }
      assertThat(attempt).as(outcome.toString()).isLessThan(SAVEPOINT_ATTEMPTS);
      awaitCheckpoint();
    }
  }

  /** Waits for a checkpoint that began after this call. */
  void awaitCheckpoint() {
    awaitAfter(System.currentTimeMillis(), "a checkpoint", "/completed/trigger_timestamp");
  }

  void awaitRestoreSince(long time) {
    awaitAfter(time, "a restore", "/restored/restore_timestamp");
  }

  private void awaitAfter(long time, String what, String pointer) {
    Await.until(
        what + " of the job " + windows,
        () -> {
          Thread.sleep(500); // the JobManager has other work
          return await("/checkpoints", "/latest").at(pointer).asLong() > time;
        });
  }

  /** The ids of the TaskManagers that run a part of it. */
  Set<String> taskManagers() {
    String source = await("", "/vertices/0/id").asText();
    return new HashSet<>(
        await("/vertices/" + source, "/subtasks").findValuesAsText("taskmanager-id"));
  }

  void requireAlive() throws Exception {
    if (flink.get(route + "/status").path("status").asText().equals("FAILED")) {
      throw new AssertionError(
          flink.get(route + "/exceptions").at("/exceptionHistory/entries/0/stacktrace").asText());
    }
  }

  /** Waits until a page of the job has this part. */
  private JsonNode await(String page, String pointer) {
    JsonNode[] part = new JsonNode[1];
    Await.until(
        "%s in %s%s of the job %s".formatted(pointer, route, page, windows),
        () -> {
          requireAlive();
          part[0] = flink.get(route + page).at(pointer);
          return !part[0].isMissingNode() && !part[0].isNull();
        });
    return part[0];
  }
}
