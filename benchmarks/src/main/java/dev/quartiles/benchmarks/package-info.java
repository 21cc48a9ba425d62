/** Runs the product beside its peers. Internal: any release may change these types. */
@NullMarked
package dev.quartiles.benchmarks;

import org.jspecify.annotations.NullMarked;
