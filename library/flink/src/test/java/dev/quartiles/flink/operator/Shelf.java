package dev.quartiles.flink.operator;

import dev.quartiles.flink.state.Piles;
import dev.quartiles.flink.state.Store;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.operators.StreamMap;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;

/** Piles in the state of one shard. */
final class Shelf implements AutoCloseable {
  final KeyedOneInputStreamOperatorTestHarness<Integer, Integer, Integer> harness;
  final Store store;
  final Piles piles;

  Shelf() throws Exception {
    var operator = new StreamMap<Integer, Integer>(number -> number);
    harness = new KeyedOneInputStreamOperatorTestHarness<>(operator, number -> number, Types.INT);
    harness.open();
    operator.setCurrentKey(1);
    store = new Store(operator.getKeyedStateBackend(), 1, 0, true);
    piles = new Piles(store, 1 << 20, 0, Long.MIN_VALUE, () -> {});
  }

  @Override
  public void close() throws Exception {
    harness.close();
  }
}
