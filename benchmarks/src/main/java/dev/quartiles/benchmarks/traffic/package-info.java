/** The input that all contenders share. Internal: any release may change these types. */
@NullMarked
package dev.quartiles.benchmarks.traffic;

import org.jspecify.annotations.NullMarked;
