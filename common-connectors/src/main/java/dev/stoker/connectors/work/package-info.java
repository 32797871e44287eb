/** Runs tasks one at a time for each key, and in parallel otherwise. */
@NullMarked
package dev.stoker.connectors.work;

import org.jspecify.annotations.NullMarked;
