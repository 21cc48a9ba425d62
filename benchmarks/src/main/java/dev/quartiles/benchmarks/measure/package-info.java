/**
 * What a run observes: time, answers, metrics and memory. Internal: any release may change these
 * types.
 */
@NullMarked
package dev.quartiles.benchmarks.measure;

import org.jspecify.annotations.NullMarked;
