/** Runs jobs in order for each key and in parallel otherwise, with bounds for each namespace. */
@NullMarked
package dev.stoker.submitter.dispatch;

import org.jspecify.annotations.NullMarked;
