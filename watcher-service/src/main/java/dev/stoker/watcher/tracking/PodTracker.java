package dev.stoker.watcher.tracking;

import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.Launch;
import dev.stoker.events.Preemption;
import dev.stoker.watcher.evidence.PodEvent;
import dev.stoker.watcher.evidence.PodEvidence;
import dev.stoker.watcher.evidence.PodEvidence.Presence;
import dev.stoker.watcher.evidence.PodFacts;
import dev.stoker.watcher.evidence.Signal;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Follows every driver and executor pod, by uid. All calls come on the {@link EventLoop}.
 *
 * <p>Every replica tracks, and only the leader reports. A replica that takes over reports all that it knows, pods that
 * went a short while ago included, so what happened after its predecessor's last report is not lost. Only the
 * {@link RefusalChecks} run while nothing changes.
 */
public final class PodTracker {
    /** How long a pod is remembered after it is gone: for late Events, and for longer than a change of leader takes. */
    static final Duration RETENTION = Duration.ofMinutes(1);

    /** The same for a preempted pod, whose event must also outlast an outage during which nobody can lead. */
    static final Duration PREEMPTION_RETENTION = Duration.ofHours(1);

    /** How long the watch has to bring a launched pod before the API server is asked for it. */
    static final Duration WATCH_LAG = Duration.ofSeconds(3);

    /** The watcher's settings of the same names. */
    public record Timing(Duration eventWait, Duration executorInterval, Duration refusalCheckInterval) {}

    private final EventLoop loop;
    private final ReportSink reports;
    private final Duration eventWait;
    private final Map<String, TrackedPod> byUid = new HashMap<>();
    private final Map<String, TrackedPod> byPath = new HashMap<>();
    private final EarlyEvents earlyEvents = new EarlyEvents();
    private final ActiveLaunches launches = new ActiveLaunches();
    private final UnwatchedDrivers unwatched;
    private final DriverReporter drivers;
    private final ExecutorReporter executors;
    private final RefusalChecks refusals;
    private boolean leading;

    public PodTracker(EventLoop loop, ReportSink reports, PodLookups lookups, DriverLogs logs, Timing timing) {
        this.loop = loop;
        this.reports = reports;
        this.eventWait = timing.eventWait();
        this.unwatched = new UnwatchedDrivers(loop, lookups);
        this.drivers = new DriverReporter(loop, reports, new LogKeeper(loop, logs, launches), () -> leading);
        this.executors = new ExecutorReporter(loop, reports, timing.executorInterval());
        this.refusals =
                new RefusalChecks(loop, logs, timing.refusalCheckInterval(), () -> leading, executors::onRefusal);
    }

    /** Begins to report. The tracker must have had every pod and every launch that exists. */
    public void lead(String epoch) {
        leading = true;
        drivers.forgetLastReports();
        executors.begin(epoch);
        for (TrackedPod pod : byUid.values()) {
            pod.preemption().ifPresent(reports::preempted);
            drivers.review(pod);
            refusals.review(pod);
        }
        launches.all().forEach(this::check);
    }

    public boolean isLeading() {
        return leading;
    }

    public void standBy() {
        leading = false;
        executors.end();
    }

    /** The attempt whose driver has that uid, by its launch or else by the labels that it was first seen with. */
    public Optional<AttemptId> attemptOfDriver(String uid) {
        return launches.of(uid).map(Launch::id).or(() -> driver(uid).map(PodFacts::id));
    }

    public void onPod(PodFacts facts) {
        unwatched.release(facts.uid());
        update(facts);
    }

    /** The watch no longer tells of the pod. That alone does not prove a driver gone. */
    public void onLeftWatch(String uid, Presence ifGone) {
        driver(uid)
                .map(facts -> new Launch(facts.id(), facts.name(), uid, true))
                .ifPresentOrElse(
                        pod -> unwatched.follow(pod, new PolledDriver(pod, ifGone)), () -> onGone(uid, ifGone));
    }

    private void update(PodFacts facts) {
        TrackedPod pod = byUid.get(facts.uid());
        if (pod == null) {
            review(track(facts), UnaryOperator.identity());
        } else {
            review(pod, evidence -> evidence.with(facts));
        }
    }

    public void onGone(String uid, Presence how) {
        TrackedPod pod = byUid.get(uid);
        if (pod != null && !pod.evidence().isGone()) {
            review(pod, evidence -> evidence.withPresence(how));
            loop.after(RETENTION, () -> forget(pod, RETENTION));
        }
    }

    public void onEvent(PodEvent event) {
        TrackedPod pod = byUid.getOrDefault(event.pod(), byPath.get(event.pod()));
        if (pod == null) {
            earlyEvents.add(event);
        } else if (byUid.containsKey(event.pod()) || isSinceCreation(event.signal(), pod.facts())) {
            review(pod, evidence -> evidence.with(event.signal()));
        }
    }

    /** The latest record of a key on the launches topic; absent for a tombstone. */
    public void onLaunch(String key, @Nullable Launch launch) {
        if (!launches.put(key, launch) || launch == null) {
            return;
        }
        if (leading) {
            loop.after(
                    WATCH_LAG,
                    () -> launches.of(launch.podUid()).filter(still -> leading).ifPresent(this::check));
        }
        TrackedPod pod = byUid.get(launch.podUid());
        if (pod != null && !pod.facts().isDriverOf(launch.id())) {
            // Its labels were changed before this replica started. The launch's check finds it again.
            drop(pod);
        } else if (pod != null && launch.unknown() && pod.evidence().isGone()) {
            // gc has had a late report after the one of its end.
            drivers.repeat(pod);
        }
    }

    /** How many pods are remembered. */
    public int size() {
        return byUid.size();
    }

    private Optional<PodFacts> driver(String uid) {
        return Optional.ofNullable(byUid.get(uid))
                .map(TrackedPod::facts)
                .filter(facts -> facts.role() == PodFacts.PodRole.DRIVER);
    }

    private void check(Launch launch) {
        if (!byUid.containsKey(launch.podUid())) {
            unwatched.follow(launch, new PolledDriver(launch, Presence.VANISHED));
        }
    }

    private TrackedPod track(PodFacts facts) {
        TrackedPod pod = new TrackedPod(PodEvidence.of(facts));
        List<Signal> byName = earlyEvents.take(facts.path()).stream()
                .filter(event -> isSinceCreation(event, facts))
                .toList();
        PodEvidence.merge(earlyEvents.take(facts.uid()), byName)
                .forEach(event -> pod.learn(known -> known.with(event)));
        byUid.put(facts.uid(), pod);
        byPath.put(facts.path(), pod);
        return pod;
    }

    /** An Event that gives only a name may be about an earlier attempt's driver. */
    private static boolean isSinceCreation(Signal event, PodFacts pod) {
        Instant at = event.at();
        return at != null && pod.createdAt() != null && at.isAfter(pod.createdAt());
    }

    private void review(TrackedPod pod, UnaryOperator<PodEvidence> change) {
        Optional<Preemption> before = pod.preemption();
        pod.learn(change);
        pod.conclude(loop, eventWait, () -> review(pod, UnaryOperator.identity()));
        if (leading && before.isEmpty()) {
            pod.preemption().ifPresent(reports::preempted);
        }
        drivers.review(pod);
        refusals.review(pod);
        executors.review(pod);
    }

    /** A driver whose launch is not erased yet is kept: gc has not heard of its end, and a new leader must tell it. */
    private void forget(TrackedPod pod, Duration age) {
        boolean preempted = pod.preemption().isPresent() && age.compareTo(PREEMPTION_RETENTION) < 0;
        if (preempted
                || pod.outcome().isEmpty()
                || launches.of(pod.facts().uid()).isPresent()) {
            loop.after(RETENTION, () -> forget(pod, age.plus(RETENTION)));
            return;
        }
        drop(pod);
    }

    private void drop(TrackedPod pod) {
        byUid.remove(pod.facts().uid(), pod);
        byPath.remove(pod.facts().path(), pod);
        drivers.forget(pod);
        executors.forget(pod);
        refusals.forget(pod);
    }

    private final class PolledDriver implements UnwatchedDrivers.Listener {
        private final Launch pod;
        private final Presence ifGone;
        private boolean forbidden;

        PolledDriver(Launch pod, Presence ifGone) {
            this.pod = pod;
            this.ifGone = ifGone;
        }

        @Override
        public boolean isWanted() {
            TrackedPod tracked = byUid.get(pod.podUid());
            return tracked == null
                    ? leading && launches.of(pod.podUid()).isPresent()
                    : !tracked.evidence().isGone();
        }

        @Override
        public void onFound(PodFacts facts) {
            update(facts);
            TrackedPod tracked = byUid.get(facts.uid());
            if (forbidden && tracked != null) {
                forbidden = false;
                drivers.repeat(tracked);
            }
        }

        @Override
        public void onMissing() {
            if (!byUid.containsKey(pod.podUid())) {
                track(PodFacts.unseen(pod));
            }
            onGone(pod.podUid(), ifGone);
        }

        @Override
        public void onForbidden() {
            if (leading && !forbidden) {
                forbidden = true;
                String message =
                        "The watcher may not read driver pod %s, so its state is not known. Serve the namespace %s again, with the watcher's rights there."
                                .formatted(pod.podName(), pod.id().namespace());
                reports.report(new DriverBlocked(pod.id(), loop.now(), message, true));
            }
        }
    }
}
