/** The {@code quartiles} command. Internal: any release may change these types. */
@NullMarked
package dev.quartiles.local;

import org.jspecify.annotations.NullMarked;
