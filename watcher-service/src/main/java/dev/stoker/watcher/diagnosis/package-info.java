/** Finds in a driver's log why it failed. It reads line by line, in memory that does not grow with the log. */
@NullMarked
package dev.stoker.watcher.diagnosis;

import org.jspecify.annotations.NullMarked;
