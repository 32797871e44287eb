/** Writes to the terminal, so that no text from a server or a file can steer it. */
@NullMarked
package dev.stoker.cli.terminal;

import org.jspecify.annotations.NullMarked;
