package dev.quartiles.flink.operator;

import dev.quartiles.flink.state.Address;
import dev.quartiles.flink.state.Series;
import java.util.function.BooleanSupplier;

/** Sets timers in the current shard. Setting one twice is the same as setting it once. */
interface Timers {
  void set(Address timer, long eventTime);

  void cancel(Address timer, long eventTime);

  /** Asks for corrections to the closed windows that contain the time. */
  void correctSoon(Series series, long time);

  /** Asks for early results of the open windows that contain the time, if those are on. */
  void emitEarly(Series series, long time);

  /** Sets a processing-time timer for a moment later. */
  void postpone(Address timer);

  /** Passes one of Flink's event-time timers on to the windows. */
  void fire(Address timer, long time, long watermark, BooleanSupplier stop, WindowLogic windows);
}
