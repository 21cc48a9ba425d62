/**
 * {@code quartiles run}: the job in this process, or submitted to a cluster. Internal: any release
 * may change these types.
 */
@NullMarked
package dev.quartiles.local.run;

import org.jspecify.annotations.NullMarked;
