/**
 * The job: its options, its Flink settings and the wiring from source to sinks. Internal: any
 * release may change these types.
 */
@NullMarked
package dev.quartiles.job;

import org.jspecify.annotations.NullMarked;
