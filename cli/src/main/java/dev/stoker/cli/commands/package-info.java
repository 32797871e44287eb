/** One class for each command. */
@NullMarked
package dev.stoker.cli.commands;

import org.jspecify.annotations.NullMarked;
