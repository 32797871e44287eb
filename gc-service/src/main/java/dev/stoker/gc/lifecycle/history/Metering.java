package dev.stoker.gc.lifecycle.history;

import dev.stoker.events.ResourceRequests;
import dev.stoker.events.Usage;
import dev.stoker.gc.lifecycle.model.PodState;
import dev.stoker.gc.lifecycle.model.Run;
import java.time.Instant;
import java.util.Objects;
import java.util.stream.Stream;

/** Adds up what an attempt's pods request, from when each has a node until the attempt ends. */
public final class Metering {
    private Metering() {}

    /** Takes in the run's present requests, which have held since that time. */
    public static Run update(Run run, Instant since) {
        PodState.Seen seen = run.pod().seen();
        ResourceRequests held = Stream.of(
                        seen == null ? null : seen.requests(),
                        run.executorStats().requests())
                .filter(Objects::nonNull)
                .reduce(ResourceRequests.NONE, ResourceRequests::plus);
        if (run.termination() != null || (run.usage() == null && held.equals(ResourceRequests.NONE))) {
            return run;
        }
        return run.withUsage(Objects.requireNonNullElse(run.usage(), Usage.NONE).holding(held, since));
    }
}
