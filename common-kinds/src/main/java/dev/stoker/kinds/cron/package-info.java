/** kubeflow's dialect of cron, in a time zone. */
@NullMarked
package dev.stoker.kinds.cron;

import org.jspecify.annotations.NullMarked;
