/**
 * JMH benchmarks that justify hand-written code on the hot path. Internal: any release may change
 * these types.
 */
@NullMarked
package dev.quartiles.benchmarks.micro;

import org.jspecify.annotations.NullMarked;
