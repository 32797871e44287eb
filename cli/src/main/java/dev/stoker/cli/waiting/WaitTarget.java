package dev.stoker.cli.waiting;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import org.jspecify.annotations.Nullable;

/**
 * An application to wait for.
 *
 * @param known its status in the answer to a write. Anything older, as a lagging replica may show, is passed over
 */
public record WaitTarget(ApplicationKey key, @Nullable ApplicationStatus known) {}
