/**
 * The result and reject records: their JSON, CSV, table and binary forms, and their way into files
 * and standard output. Internal: any release may change these types.
 */
@NullMarked
package dev.quartiles.connectors.result;

import org.jspecify.annotations.NullMarked;
