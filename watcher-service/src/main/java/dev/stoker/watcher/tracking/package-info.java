/** Follows each pod through time, and says what is worth a report and when. */
@NullMarked
package dev.stoker.watcher.tracking;

import org.jspecify.annotations.NullMarked;
