/**
 * {@code quartiles demo} and {@code generate}: made-up traffic. Internal: any release may change
 * these types.
 */
@NullMarked
package dev.quartiles.local.demo;

import org.jspecify.annotations.NullMarked;
