/** ScheduledSparkApplication: it starts one application for each tick, by its concurrency policy, and prunes old ones. */
@NullMarked
package dev.stoker.kinds.schedule;

import org.jspecify.annotations.NullMarked;
