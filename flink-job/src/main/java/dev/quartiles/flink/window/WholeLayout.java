package dev.quartiles.flink.window;

/** One window, which closes when the input ends. */
record WholeLayout() implements AlignedLayout {
  @Override
  public Span slice(long time) {
    return Span.ALL;
  }

  @Override
  public Span first(long time) {
    return Span.ALL;
  }

  @Override
  public Span next(Span window) {
    throw new IllegalStateException("A whole input has one window.");
  }

  @Override
  public boolean overlaps() {
    return false;
  }
}
