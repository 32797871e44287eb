package dev.stoker.gc.lifecycle.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.stoker.events.Reason;
import dev.stoker.events.ResourceRequests;
import dev.stoker.events.SparkUi;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * An attempt's driver pod, as far as it is known.
 *
 * @param made what the submitter said, once it had made the pod and all that it owns
 * @param seen what the watcher last said
 * @param disruption set once it is known to have been preempted or evicted
 * @param gone whether the watcher has seen it go
 */
@RecordBuilder
public record PodState(
        @Nullable String uid,
        @Nullable Made made,
        @Nullable Seen seen,
        @Nullable Disruption disruption,
        boolean gone) implements PodStateBuilder.With {
    public static final PodState NONE = new PodState(null, null, null, null, false);

    public record Made(
            @Nullable String sparkApplicationId,
            @Nullable SparkUi ui,
            @Nullable String historyUrl) {}

    /**
     * @param readyAt when it was first ready
     * @param keepingLog whether the watcher is still reading its log
     */
    public record Seen(
            long version,
            @Nullable String node,
            @Nullable Instant startedAt,
            @Nullable Instant readyAt,
            boolean ready,
            @Nullable Instant terminatingSince,
            boolean holdsResources,
            @Nullable String waiting,
            @Nullable ResourceRequests requests,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) boolean keepingLog) {}

    public record Disruption(Reason reason, String message) {}

    /** Whether a report with this pod uid can be about it. */
    public boolean mayBe(String podUid) {
        return uid == null || uid.equals(podUid);
    }

    public @Nullable Instant startedAt() {
        return seen == null ? null : seen.startedAt();
    }

    public @Nullable Instant terminatingSince() {
        return seen == null ? null : seen.terminatingSince();
    }

    public @Nullable String node() {
        return seen == null ? null : seen.node();
    }

    public @Nullable String waiting() {
        return seen == null ? null : seen.waiting();
    }

    public PodState created(String podUid, Made how) {
        return withUid(uid == null ? podUid : uid).withMade(how);
    }
}
