/** Why a pod waits, was disrupted or ended: pure tables, with no client and no clock. */
@NullMarked
package dev.stoker.watcher.rules;

import org.jspecify.annotations.NullMarked;
