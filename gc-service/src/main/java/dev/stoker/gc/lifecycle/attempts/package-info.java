/** Starts and ends attempts, restarts them by policy, and decides what becomes of their pods. */
@NullMarked
package dev.stoker.gc.lifecycle.attempts;

import org.jspecify.annotations.NullMarked;
