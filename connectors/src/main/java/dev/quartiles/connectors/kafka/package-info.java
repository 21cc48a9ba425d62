/**
 * Reads rows from Kafka, with event time, and writes results and rejects to it. Internal: any
 * release may change these types.
 */
@NullMarked
package dev.quartiles.connectors.kafka;

import org.jspecify.annotations.NullMarked;
