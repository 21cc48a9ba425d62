/** A real single-node Kafka inside this process. Internal: any release may change these types. */
@NullMarked
package dev.quartiles.local.broker;

import org.jspecify.annotations.NullMarked;
