package dev.quartiles.local.cluster;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.quartiles.connectors.record.UsageException;
import dev.quartiles.local.process.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.lang.management.ManagementFactory;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.net.URLConnection;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ConfigurationUtils;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.runtime.jobmanager.HighAvailabilityMode;
import org.apache.flink.util.FileUtils;

/** A standalone Flink cluster on loopback: a JobManager and TaskManagers, each a child process. */
final class LocalCluster implements AutoCloseable {
  private static final String JOB_MANAGER =
      "org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint";
  private static final String TASK_MANAGER =
      "org.apache.flink.runtime.taskexecutor.TaskManagerRunner";
  private static final MemorySize JOB_MANAGER_HEAP = MemorySize.ofMebiBytes(768);
  private static final Duration START_PATIENCE = Duration.ofMinutes(3);
  private static final Duration QUICK_DEATH = Duration.ofSeconds(15);
  private static final int MOST_QUICK_DEATHS = 5;
  private static final int LOOK_EVERY_MILLIS = 250;

  /** The launcher's flags that open the JDK to Flink, and that differ between Java versions. */
  private static final String PERMITS =
      "--(add-opens|enable-native-access|sun-misc-unsafe-memory-access)=.*";

  private final Path data;
  private final Configuration settings;
  private final URI address;
  private final String classPath;

  /** The JobManager, then the TaskManagers. */
  private final List<Child> children = new ArrayList<>();

  private LocalCluster(Path data, Configuration settings) throws IOException {
    this.data = data;
    this.classPath = FlinkClassPath.get();
    this.settings = settings;
    this.address =
        URI.create("http://" + ClusterSettings.LOOPBACK + ":" + settings.get(RestOptions.PORT));
  }

  /**
   * Returns once every TaskManager has registered.
   *
   * @param port 0 for any free port
   * @param data for settings, logs, checkpoints and savepoints
   * @param overrides Flink settings that replace the usual ones
   */
  static LocalCluster start(
      int port, int taskManagers, int slots, Path data, Configuration overrides)
      throws IOException, InterruptedException {
    Path folder = data.toAbsolutePath();
    Configuration settings;
    try (ServerSocket rest = listen(port);
        ServerSocket rpc = listen(0)) {
      settings = ClusterSettings.of(rest.getLocalPort(), rpc.getLocalPort(), slots, folder);
    } catch (IOException e) {
      throw new UsageException(
          "The cluster cannot listen on port %d (%s). Choose another --port."
              .formatted(port, e.getMessage()),
          e);
    }
    settings.addAll(overrides);
    LocalCluster cluster = new LocalCluster(folder, settings);
    try {
      cluster.writeSettings();
      for (int i = 0; i <= taskManagers; i++) {
        cluster.children.add(cluster.launch(i));
      }
      cluster.awaitTaskManagers(taskManagers);
      return cluster;
    } catch (IOException | InterruptedException | RuntimeException e) {
      cluster.close();
      throw e;
    }
  }

  private static ServerSocket listen(int port) throws IOException {
    return new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
  }

  /** The REST API and the web UI. */
  URI address() {
    return address;
  }

  /** What {@code FLINK_CONF_DIR} must be for {@code flink run} to reach this cluster. */
  private Path settingsFolder() {
    return data.resolve("conf");
  }

  /** The start of a command line for a JVM with only Flink on its class path. */
  private List<String> java(MemorySize heap) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(flag -> flag.matches(PERMITS))
        .forEach(command::add);
    command.addAll(
        List.of(
            "-Xmx" + heap.getBytes(),
            "-XX:+UseParallelGC",
            "-Dfile.encoding=UTF-8",
            "-Djava.io.tmpdir=" + data.resolve("flink-tmp"),
            "-Dlog4j2.configurationFile=" + settingsFolder().resolve("log4j2.properties").toUri(),
            "-Dquartiles.log.level=info",
            "-cp",
            classPath));
    return command;
  }

  private void writeSettings() throws IOException {
    for (String folder : List.of("conf", "logs", "flink-tmp")) {
      Files.createDirectories(data.resolve(folder));
    }
    Files.write(
        settingsFolder().resolve("config.yaml"),
        ConfigurationUtils.convertConfigToWritableLines(settings, true));
    try (InputStream logging = LocalCluster.class.getResourceAsStream("/log4j2.properties")) {
      Files.write(settingsFolder().resolve("log4j2.properties"), logging.readAllBytes());
    }
  }

  private Child launch(int index) throws IOException {
    MemorySize heap =
        index == 0
            ? JOB_MANAGER_HEAP
            : settings
                .get(TaskManagerOptions.TASK_HEAP_MEMORY)
                .add(settings.get(TaskManagerOptions.FRAMEWORK_HEAP_MEMORY));
    Path log =
        data.resolve("logs")
            .resolve(index == 0 ? "jobmanager.log" : "taskmanager-" + index + ".log");
    List<String> command = java(heap);
    command.add("-Dlog.file=" + log); // for the web UI's log page
    Stream.of(settings.get(CoreOptions.FLINK_JVM_OPTIONS).split("\\s+"))
        .filter(option -> !option.isEmpty())
        .forEach(command::add);
    command.add(index == 0 ? JOB_MANAGER : TASK_MANAGER);
    command.addAll(List.of("--configDir", settingsFolder().toString()));
    Child child = Child.start(command, log);
    Terminal.say("%s pid %d".formatted(name(index), child.pid()));
    return child;
  }

  private static String name(int index) {
    return index == 0 ? "JobManager" : "TaskManager " + index;
  }

  private void awaitTaskManagers(int count) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + START_PATIENCE.toNanos();
    while (registeredTaskManagers() < count) {
      Thread.sleep(LOOK_EVERY_MILLIS);
      for (int i = 0; i < children.size(); i++) {
        requireAlive(i);
      }
      if (System.nanoTime() - deadline > 0) {
        throw new IOException(
            "The cluster did not come up in %d minutes. Keep its logs with --data to see why."
                .formatted(START_PATIENCE.toMinutes()));
      }
    }
  }

  private int registeredTaskManagers() {
    try {
      URLConnection request = address.resolve("/overview").toURL().openConnection(Proxy.NO_PROXY);
      request.setReadTimeout(5_000);
      try (InputStream reply = request.getInputStream()) {
        return new ObjectMapper().readTree(reply).path("taskmanagers").asInt();
      }
    } catch (IOException e) {
      return 0; // not listening yet
    }
  }

  private void requireAlive(int index) throws IOException {
    Child child = children.get(index);
    if (child.isAlive()) {
      return;
    }
    // Any byte is valid in this charset, and a log may hold any.
    try (Stream<String> lines = Files.lines(child.log(), StandardCharsets.ISO_8859_1)) {
      String cause =
          lines
              .filter(line -> line.matches("(Caused by: |Error|\\S+(Exception|Error): ).*"))
              .reduce((earlier, later) -> later)
              .map(line -> " Its last error was: " + line.replaceFirst("^Caused by: ", ""))
              .orElse("");
      throw new IOException("%s has ended, so the cluster stops.%s".formatted(name(index), cause));
    }
  }

  /**
   * Starts processes again as they die, until interrupted.
   *
   * @throws IOException if the JobManager dies without high availability, since its jobs are lost,
   *     or if it cannot start again
   */
  void supervise() throws IOException, InterruptedException {
    long jobManagerStarted = System.nanoTime();
    int quickDeaths = 0;
    while (true) {
      List<Boolean> alive = children.stream().map(Child::isAlive).toList();
      // Ctrl-C reaches the children too. The pause lets it arrive here before they are replaced.
      Thread.sleep(2 * LOOK_EVERY_MILLIS);
      if (!alive.get(0)) {
        long now = System.nanoTime();
        quickDeaths = now - jobManagerStarted < QUICK_DEATH.toNanos() ? quickDeaths + 1 : 0;
        jobManagerStarted = now;
        if (quickDeaths == MOST_QUICK_DEATHS
            || !HighAvailabilityMode.isHighAvailabilityModeActivated(settings)) {
          requireAlive(0);
        }
      }
      for (int i = 0; i < children.size(); i++) {
        if (!alive.get(i)) {
          Terminal.say(name(i) + " has ended, and is started again.");
          children.set(i, launch(i));
        }
      }
    }
  }

  @Override
  public void close() {
    children.forEach(Child::stop);
    children.forEach(Child::awaitEnd);
    FileUtils.deleteDirectoryQuietly(data.resolve("flink-tmp").toFile());
  }
}
