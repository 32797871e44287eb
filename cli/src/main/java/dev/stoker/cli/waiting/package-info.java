/** Follows applications and their logs until a goal is reached. */
@NullMarked
package dev.stoker.cli.waiting;

import org.jspecify.annotations.NullMarked;
