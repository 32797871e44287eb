/** An application's side of a queue: it claims a place, waits for it, and gives it back. */
@NullMarked
package dev.stoker.gc.lifecycle.queueing;

import org.jspecify.annotations.NullMarked;
