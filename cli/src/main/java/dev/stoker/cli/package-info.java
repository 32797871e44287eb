/** The {@code stoker} command: its entry point, and how a failure becomes a sentence and an exit code. */
@NullMarked
package dev.stoker.cli;

import org.jspecify.annotations.NullMarked;
