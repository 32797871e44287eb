/** How a command ends. */
@NullMarked
package dev.stoker.cli.failure;

import org.jspecify.annotations.NullMarked;
