/**
 * Turns the bytes of one JSON, CSV or Avro record into a row. A format's parser fills one {@code
 * Cell} for each named field, and {@code RowBuilder} reads the cells the same way for all formats.
 * Internal: any release may change these types.
 */
@NullMarked
package dev.quartiles.connectors.decode;

import org.jspecify.annotations.NullMarked;
