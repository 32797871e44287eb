/** The commands {@code up} and {@code demo}. */
@NullMarked
package dev.stoker.sandbox.command;

import org.jspecify.annotations.NullMarked;
