/**
 * What every command needs of its process: the terminal, logs, temporary files and failures.
 * Internal: any release may change these types.
 */
@NullMarked
package dev.quartiles.local.process;

import org.jspecify.annotations.NullMarked;
