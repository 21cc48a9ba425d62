/**
 * Reads files, folders and pipes: works out each file's layout before the job starts, and then
 * reads it in parallel. Internal: any release may change these types.
 */
@NullMarked
package dev.quartiles.connectors.file;

import org.jspecify.annotations.NullMarked;
