/** What an application leaves on record: its usage, its executors over time, its notifications and its last status. */
@NullMarked
package dev.stoker.gc.lifecycle.history;

import org.jspecify.annotations.NullMarked;
