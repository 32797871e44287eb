/** Takes in what the submitter and the watcher report. */
@NullMarked
package dev.stoker.gc.lifecycle.reports;

import org.jspecify.annotations.NullMarked;
