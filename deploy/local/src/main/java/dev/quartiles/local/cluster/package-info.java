/**
 * {@code quartiles cluster}: a standalone Flink in processes of its own. Internal: any release may
 * change these types.
 */
@NullMarked
package dev.quartiles.local.cluster;

import org.jspecify.annotations.NullMarked;
