package dev.quartiles.local.cluster;

import java.nio.file.Path;
import java.util.Map;
import org.apache.flink.configuration.Configuration;

/** The settings of a standalone cluster on loopback, which Flink's own scripts would work out. */
final class ClusterSettings {
  static final String LOOPBACK = "127.0.0.1";

  /** Room for the default --memory, and for Kafka's buffers. */
  private static final int HEAP_MIB_PER_SLOT = 192;

  private static final int ROCKSDB_MIB_PER_SLOT = 64;

  private ClusterSettings() {}

  static Configuration of(int restPort, int rpcPort, int slots, Path data) {
    Configuration settings = new Configuration();
    for (String host :
        new String[] {
          "rest.address",
          "rest.bind-address",
          "jobmanager.rpc.address",
          "jobmanager.bind-host",
          "taskmanager.host",
          "taskmanager.bind-host"
        }) {
      settings.setString(host, LOOPBACK);
    }
    int cores = Runtime.getRuntime().availableProcessors();
    Map.of(
            "rest.port",
            restPort,
            "jobmanager.rpc.port",
            rpcPort,
            "parallelism.default",
            Math.min(cores, slots),
            "taskmanager.numberOfTaskSlots",
            slots,
            "taskmanager.cpu.cores",
            cores,
            "execution.checkpointing.dir",
            "file://" + data.resolve("checkpoints"),
            "execution.checkpointing.savepoint-dir",
            "file://" + data.resolve("savepoints"),
            "io.tmp.dirs",
            data.resolve("flink-tmp"),
            "web.tmpdir",
            data.resolve("flink-tmp"),
            // Two failed heartbeats mark a TaskManager as dead; Flink's 10 s would make that slow.
            "heartbeat.interval",
            "2s")
        .forEach((key, value) -> settings.setString(key, value.toString()));
    Map.of(
            "task.heap.size", HEAP_MIB_PER_SLOT * slots,
            "task.off-heap.size", 128,
            "framework.heap.size", 128,
            "framework.off-heap.size", 128,
            "managed.size", ROCKSDB_MIB_PER_SLOT * slots,
            "network.min", 128,
            "network.max", 128,
            "jvm-metaspace.size", 256,
            "jvm-overhead.min", 192,
            "jvm-overhead.max", 192)
        .forEach(
            (key, mebibytes) -> settings.setString("taskmanager.memory." + key, mebibytes + "m"));
    return settings;
  }
}
