package dev.stoker.gc.lifecycle;

import dev.stoker.events.Reason;
import dev.stoker.events.SparkUi;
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
record Pod(
        @Nullable String uid,
        @Nullable Made made,
        @Nullable Seen seen,
        @Nullable Disruption disruption,
        boolean gone) {
    static final Pod NONE = new Pod(null, null, null, null, false);

    record Made(
            @Nullable String sparkApplicationId, @Nullable SparkUi ui) {}

    /** @param readyAt when it was first ready */
    record Seen(
            long version,
            @Nullable String node,
            @Nullable Instant startedAt,
            @Nullable Instant readyAt,
            boolean ready,
            @Nullable Instant terminatingSince,
            boolean holdsResources,
            @Nullable String waiting) {}

    record Disruption(Reason reason, String message) {}

    /** Whether a report with this pod uid can be about it. */
    boolean mayBe(String podUid) {
        return uid == null || uid.equals(podUid);
    }

    @Nullable
    Instant startedAt() {
        return seen == null ? null : seen.startedAt();
    }

    @Nullable
    Instant terminatingSince() {
        return seen == null ? null : seen.terminatingSince();
    }

    @Nullable
    String node() {
        return seen == null ? null : seen.node();
    }

    @Nullable
    String waiting() {
        return seen == null ? null : seen.waiting();
    }

    Pod with(String podUid, Made next) {
        return new Pod(uid == null ? podUid : uid, next, seen, disruption, gone);
    }

    Pod with(String podUid, Seen next) {
        return new Pod(podUid, made, next, disruption, gone);
    }

    Pod with(Disruption next) {
        return new Pod(uid, made, seen, next, gone);
    }

    Pod vanished(String podUid) {
        return new Pod(podUid, made, seen, disruption, true);
    }
}
