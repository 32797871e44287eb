package dev.stoker.gateway.testing;

import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.ExecutorCounts;
import dev.stoker.events.ObjectKey;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.Reason;
import dev.stoker.events.ResourceRequests;
import dev.stoker.events.State;
import dev.stoker.spec.Format;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;

/** One application's statuses and events, as gc would publish them one after another. Each is newer than the last. */
public final class App {

    public static final Instant EPOCH = Instant.parse("2026-01-01T00:00:00Z");
    public static final ResourceRequests CHARGE = new ResourceRequests(2500, 3L << 30);
    private static final AtomicLong SUBMITTED = new AtomicLong();

    public final ApplicationKey key;
    public final ObjectKey objectKey;
    public final String uid = UUID.randomUUID().toString();
    private final Instant submittedAt = EPOCH.plusSeconds(SUBMITTED.incrementAndGet());
    private final Map<String, String> labels = new HashMap<>();
    private final List<Attempt> attempts = new ArrayList<>();
    private long revision;
    private long sequence;
    private ApplicationStatus.Driver driver;
    private Instant startedAt;

    public App(String namespace, String name) {
        this.key = new ApplicationKey(namespace, name);
        this.objectKey = ObjectKey.of(key);
    }

    public App label(String name, String value) {
        labels.put(name, value);
        return this;
    }

    /** Begins the next attempt. */
    public ApplicationStatus accepted() {
        attempts.add(new Attempt(attempts.size() + 1, null, null, null, null, submittedAt, null, null, null));
        driver = null;
        return in(State.ACCEPTED);
    }

    /** Waits in a queue since so many seconds after the epoch, with a position that is long out of date. */
    public ApplicationStatus waiting(String queue, int priority, long since) {
        return in(State.ACCEPTED)
                .withQueue(new QueuePlace(queue, 9999, priority, EPOCH.plusSeconds(since), null, CHARGE));
    }

    public ApplicationStatus admitted(String queue, long at) {
        return running().withQueue(new QueuePlace(queue, null, 0, EPOCH, EPOCH.plusSeconds(at), CHARGE));
    }

    /** As a queue refuses one that can never fit. */
    public ApplicationStatus refused() {
        return in(State.FAILED).withReason(Reason.SUBMISSION_FAILED);
    }

    public ApplicationStatus running() {
        startedAt = submittedAt.plusSeconds(1);
        return update(State.RUNNING, null, null, false);
    }

    public ApplicationStatus failed(State then, String logTail, boolean podGone) {
        return update(then, Reason.DRIVER_ERROR, logTail, podGone);
    }

    public ApplicationStatus succeeded(boolean podGone) {
        return update(State.SUCCEEDED, Reason.COMPLETED, null, podGone);
    }

    public ApplicationStatus in(State state) {
        Reason reason =
                attempts.isEmpty() ? null : attempts.get(attempts.size() - 1).reason();
        Instant finishedAt = state.isFinal() ? submittedAt.plusSeconds(2) : null;
        return new ApplicationStatus(
                key.namespace(),
                key.name(),
                uid,
                ++revision,
                Format.KUBEFLOW,
                state,
                reason,
                "It is " + state,
                attempts.size(),
                List.copyOf(attempts),
                driver,
                ExecutorCounts.NONE,
                List.of(),
                Map.copyOf(labels),
                submittedAt,
                startedAt,
                finishedAt,
                null,
                null,
                submittedAt,
                false,
                null);
    }

    public ApplicationEvent event(Instant at, String message) {
        return event(at, "Noted", message, State.RUNNING);
    }

    public ApplicationEvent event(Instant at, String reason, String message, State after) {
        return new ApplicationEvent(
                key.namespace(), key.name(), uid, ++sequence, at, reason, message, after, 1, false, null, null);
    }

    private ApplicationStatus update(State state, Reason reason, String logTail, boolean podGone) {
        int number = Math.max(1, attempts.size());
        attempts.removeIf(attempt -> attempt.number() == number);
        Integer exitCode = reason == null ? null : Integer.valueOf(reason == Reason.COMPLETED ? 0 : 1);
        attempts.add(new Attempt(
                number,
                reason,
                exitCode,
                null,
                "node",
                submittedAt,
                startedAt,
                reason == null ? null : submittedAt,
                logTail));
        driver = new ApplicationStatus.Driver(
                key.name() + "-driver", "pod-uid", "spark", "node", true, podGone, "spark-1", null, null);
        return in(state);
    }
}
