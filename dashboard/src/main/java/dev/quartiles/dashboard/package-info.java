/**
 * Follows a result topic or file, and serves it as a web page and as Prometheus metrics. Internal:
 * any release may change these types.
 */
@NullMarked
package dev.quartiles.dashboard;

import org.jspecify.annotations.NullMarked;
