package dev.quartiles.local.cluster;

import java.io.File;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Picks from this process's jars what a Flink distribution holds. Nothing of Quartiles, Kafka or
 * the parsers is among them, so a class that the job jar lacks is missed here as in production.
 */
public final class FlinkClassPath {
  private static final Pattern DISTRIBUTION =
      Pattern.compile(
          "(flink-(?!connector-kafka|job)[a-z0-9-]+|frocksdbjni|slf4j-api|log4j-(api|core|slf4j-impl)"
              + "|commons-(cli|collections|compress|io|lang3|math3|text)|kryo|minlog|objenesis"
              + "|reflectasm|snakeyaml-engine|javassist|jsr305|lz4-java|snappy-java|async-profiler)"
              + "-[0-9].*\\.jar");

  private FlinkClassPath() {}

  public static String get() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(
            entry -> DISTRIBUTION.matcher(String.valueOf(Path.of(entry).getFileName())).matches())
        .collect(Collectors.joining(File.pathSeparator));
  }
}
