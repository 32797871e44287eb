/** Status changes and transitions as server-sent events. */
@NullMarked
package dev.stoker.gateway.watch;

import org.jspecify.annotations.NullMarked;
