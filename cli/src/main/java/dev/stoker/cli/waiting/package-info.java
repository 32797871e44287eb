/** Follows applications and their logs until a condition is met. */
@NullMarked
package dev.stoker.cli.waiting;

import org.jspecify.annotations.NullMarked;
