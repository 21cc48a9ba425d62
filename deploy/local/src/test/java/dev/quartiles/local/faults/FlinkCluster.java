package dev.quartiles.local.faults;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.quartiles.testkit.Await;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.runtime.zookeeper.FlinkZooKeeperQuorumPeer;

/**
 * {@code quartiles cluster} with two TaskManagers, a ZooKeeper for high availability, and a
 * checkpoint mode that the jobs must override.
 */
final class FlinkCluster implements AutoCloseable {
  static final String JOB_MANAGER = "JobManager";
  static final List<String> TASK_MANAGERS = List.of("TaskManager 1", "TaskManager 2");

  /**
   * Once a minute ZooKeeper deletes empty container nodes. If it takes the leader latch while a
   * paused JobManager has no session, Flink's Curator never stands for election again
   * (CURATOR-724).
   */
  private static final String KEEP_EMPTY_NODES =
      "-Dznode.container.checkIntervalMs=" + Integer.MAX_VALUE;

  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path folder;
  private final HttpClient http = HttpClient.newHttpClient();
  private final Map<String, Integer> kills = new HashMap<>();
  private final Node zooKeeper;
  private final Node cluster;
  private String url;

  /** Returns before the cluster is up. */
  FlinkCluster(Path folder) throws IOException {
    this.folder = Files.createDirectories(folder);
    int port = Node.freePorts(1).get(0);
    Files.writeString(
        folder.resolve("zoo.cfg"),
        """
        clientPortAddress=%s
        clientPort=%s
        admin.enableServer=false
        dataDir=zookeeper
        tickTime=500
        """
            .formatted(Node.HOST, port));
    zooKeeper =
        Node.java(
            folder.resolve("zookeeper.log"),
            64,
            "%s %s --zkConfigFile zoo.cfg --peerId 1"
                .formatted(KEEP_EMPTY_NODES, FlinkZooKeeperQuorumPeer.class.getName()));
    cluster =
        Node.quartiles(
            folder.resolve("cluster.log"),
            """
            cluster --port 0 --task-managers 2 --slots 6 --data . \
            -D taskmanager.memory.task.heap.size=512m -D taskmanager.load-balance.mode=SLOTS \
            -D heartbeat.interval=2s -D heartbeat.timeout=9s -D web.refresh-interval=100 \
            -D metrics.fetcher.update-interval=0 -D execution.checkpointing.mode=AT_LEAST_ONCE \
            -D high-availability.type=zookeeper -D high-availability.zookeeper.quorum=%s:%s \
            -D high-availability.zookeeper.client.session-timeout=8s \
            -D high-availability.zookeeper.client.retry-wait=500ms \
            -D high-availability.zookeeper.client.max-retry-attempts=20\
            """
                .formatted(Node.HOST, port),
            "-D",
            "high-availability.storageDir=file://" + folder.resolve("ha"));
  }

  String url() throws IOException {
    if (url == null) {
      url = cluster.awaitMessage("Flink is ready at (\\S+)\\. ", 1);
    }
    return url;
  }

  /** The {@link #JOB_MANAGER} or one of the {@link #TASK_MANAGERS}. */
  ProcessHandle process(String name) throws IOException {
    String pid = cluster.awaitMessage(name + " pid (\\d+)\\R", 1 + kills.getOrDefault(name, 0));
    return ProcessHandle.of(Long.parseLong(pid))
        .orElseThrow(() -> new AssertionError(name + " has ended by itself; see " + folder));
  }

  /** The cluster starts it again. */
  void kill(String name) throws Exception {
    Node.signal("KILL", process(name));
    kills.merge(name, 1, Integer::sum);
  }

  /** What the REST API calls a TaskManager, which is new at each start. */
  String idOf(String taskManager) throws IOException {
    Path log =
        folder.resolve("logs/" + taskManager.replace("TaskManager ", "taskmanager-") + ".log");
    List<String> ids = Node.find(log, "Starting TaskManager with ResourceID: (\\S+)");
    return ids.get(ids.size() - 1);
  }

  void awaitWhole() {
    Await.until(
        "both TaskManagers",
        () -> get("/overview").path("taskmanagers").asInt() == TASK_MANAGERS.size());
  }

  /** A missing node while no JobManager answers. */
  JsonNode get(String path) throws Exception {
    return send(request(path));
  }

  JsonNode post(String path) throws Exception {
    return send(request(path).POST(BodyPublishers.ofString("{}")));
  }

  private HttpRequest.Builder request(String path) throws IOException {
    return HttpRequest.newBuilder(URI.create(url() + path))
        .version(HttpClient.Version.HTTP_1_1)
        .timeout(Duration.ofSeconds(30));
  }

  private JsonNode send(HttpRequest.Builder request) throws InterruptedException {
    zooKeeper.requireAlive();
    cluster.requireAlive();
    try {
      return JSON.readTree(http.send(request.build(), BodyHandlers.ofString()).body());
    } catch (IOException e) {
      return MissingNode.getInstance();
    }
  }

  @Override
  public void close() {
    try (zooKeeper;
        cluster) {
      // Asked first, so that it waits for its children before their folder is deleted.
      cluster.handle().destroy();
      cluster.awaitEnd();
    }
  }
}
