/** Tables, JSON lines and the chart. Internal: any release may change these types. */
@NullMarked
package dev.quartiles.benchmarks.report;

import org.jspecify.annotations.NullMarked;
