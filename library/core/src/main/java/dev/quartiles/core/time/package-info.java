/**
 * Lengths of time as users type them, which the windows and the dashboard share. Internal: any
 * release may change these types.
 */
@NullMarked
package dev.quartiles.core.time;

import org.jspecify.annotations.NullMarked;
