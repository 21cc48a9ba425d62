/** The operators and their window logic. Internal: any release may change these types. */
@NullMarked
package dev.quartiles.flink.operator;

import org.jspecify.annotations.NullMarked;
