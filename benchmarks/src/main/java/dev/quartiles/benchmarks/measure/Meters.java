package dev.quartiles.benchmarks.measure;

import com.sun.management.GarbageCollectorMXBean;
import com.sun.management.GcInfo;
import com.sun.management.HotSpotDiagnosticMXBean;
import dev.quartiles.benchmarks.measure.Outcome.Figure;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.Gauge;
import org.apache.flink.metrics.Metric;

/** Keeps the peaks of one run's Flink metrics, each summed over subtasks, and of its memory. */
final class Meters {
  private static final String BYTES_READ = "bytesRead";
  private static final Map<String, Figure> STATE =
      Map.of("bytesWritten", Figure.BYTES_WRITTEN, "storedBytes", Figure.PEAK_STORED_BYTES);
  // Watched only while records flow: a job's last checkpoint is empty, and would flatter it.
  private static final Map<String, Figure> CHECKPOINTS =
      Map.of(
          "numberOfCompletedCheckpoints", Figure.CHECKPOINTS_COMPLETED,
          "numberOfFailedCheckpoints", Figure.CHECKPOINTS_FAILED,
          "lastCheckpointFullSize", Figure.LARGEST_CHECKPOINT_BYTES,
          "lastCheckpointDuration", Figure.LONGEST_CHECKPOINT_MILLIS);

  private final Map<String, List<Metric>> metrics = new HashMap<>();
  private final Map<Figure, Double> peaks = new EnumMap<>(Figure.class);
  private final List<GarbageCollectorMXBean> collectors =
      ManagementFactory.getPlatformMXBeans(GarbageCollectorMXBean.class);
  private final List<String> heapPools =
      ManagementFactory.getMemoryPoolMXBeans().stream()
          .filter(pool -> pool.getType() == MemoryType.HEAP)
          .map(MemoryPoolMXBean::getName)
          .toList();
  private boolean inputEnded;
  private double readDuringInput;

  synchronized void add(String name, Metric metric) {
    if (STATE.containsKey(name) || CHECKPOINTS.containsKey(name) || name.equals(BYTES_READ)) {
      metrics.computeIfAbsent(name, unused -> new ArrayList<>()).add(metric);
    }
  }

  synchronized void sample() {
    STATE.forEach((name, figure) -> raise(figure, sum(name)));
    if (!inputEnded) {
      CHECKPOINTS.forEach((name, figure) -> raise(figure, sum(name)));
    }
    for (GarbageCollectorMXBean collector : collectors) {
      GcInfo last = collector.getLastGcInfo();
      if (last != null) {
        Map<String, MemoryUsage> left = last.getMemoryUsageAfterGc();
        raise(
            Figure.PEAK_HEAP_BYTES,
            heapPools.stream().map(left::get).mapToDouble(MemoryUsage::getUsed).sum());
      }
    }
  }

  synchronized void inputEnded() {
    sample();
    inputEnded = true;
    // A short input can end before the operator that reads has opened.
    readDuringInput = metrics.containsKey(BYTES_READ) ? sum(BYTES_READ) : 0;
  }

  synchronized Map<Figure, Double> figures() throws IOException {
    sample();
    raise(Figure.BYTES_READ_AFTER_INPUT, sum(BYTES_READ) - readDuringInput);
    var vm = ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class);
    raise(Figure.HEAP_LIMIT_BYTES, Double.parseDouble(vm.getVMOption("MaxHeapSize").getValue()));
    Path status = Path.of("/proc/self/status");
    if (Files.exists(status)) {
      for (String line : Files.readAllLines(status)) {
        if (line.startsWith("VmHWM:")) {
          raise(Figure.PEAK_RESIDENT_BYTES, Double.parseDouble(line.replaceAll("\\D", "")) * 1024);
        }
      }
    }
    return new EnumMap<>(peaks);
  }

  private void raise(Figure figure, double value) {
    if (value >= 0) { // not NaN, nor Flink's -1 for "no checkpoint yet"
      peaks.merge(figure, value, Math::max);
    }
  }

  /** NaN if the job has no such metric. */
  private double sum(String name) {
    List<Metric> parts = metrics.get(name);
    return parts == null ? Double.NaN : parts.stream().mapToDouble(Meters::read).sum();
  }

  private static double read(Metric metric) {
    return metric instanceof Counter counter
        ? (double) counter.getCount()
        : ((Number) ((Gauge<?>) metric).getValue()).doubleValue();
  }
}
