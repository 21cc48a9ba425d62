/**
 * The product and its peers, each computing the same windows. Internal: any release may change
 * these types.
 */
@NullMarked
package dev.quartiles.benchmarks.contenders;

import org.jspecify.annotations.NullMarked;
