package dev.stoker.watcher.delivery;

import dev.stoker.events.AttemptError;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverReport;
import dev.stoker.events.DriverReport.DriverGone;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.DriverReport.ExecutorsObserved;
import dev.stoker.events.ExecutorExit;
import dev.stoker.events.Launch;
import dev.stoker.events.Outcome;
import dev.stoker.events.Preemption;
import dev.stoker.spec.redaction.Scrubber;
import dev.stoker.watcher.tracking.EventLoop;
import dev.stoker.watcher.tracking.ReportSink;
import io.soabase.recordbuilder.core.RecordBuilder;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes the secret values out of all that the watcher writes. It learns them from each attempt's {@link Launch}.
 *
 * <p>A launch is on its topic before the pod can start, but the pod's end may be seen first. A report with a log tail
 * then waits until the topic has been read to its end. If the attempt still has no launch, the tail is left out, since
 * nobody can tell what in it is secret. All calls come on the {@link EventLoop}.
 */
@RecordBuilder.Include({Preemption.class, DriverObserved.class})
@RecordBuilder.Options(prefixEnclosingClassNames = false)
public final class ScrubbingSink implements ReportSink {
    /** A launch is erased when its driver is told to go, and the driver's last log lines come after that. */
    static final Duration AFTER_ERASURE = Duration.ofMinutes(10);

    static final Duration LAUNCH_WAIT = Duration.ofSeconds(5);

    private final EventLoop loop;
    private final Supplier<CompletableFuture<Void>> launchesRead;
    private final Consumer<DriverReport> reports;
    private final Consumer<Preemption> preemptions;
    private final Map<String, AttemptId> active = new HashMap<>();
    private final Map<AttemptId, Launch> launches = new HashMap<>();

    /** The latest report of each pod that waits, by the pod's uid. */
    private final Map<String, DriverReport> held = new ConcurrentHashMap<>();

    /** @param launchesRead completes once {@link #onLaunch} has been queued for all that was written before the call */
    public ScrubbingSink(
            EventLoop loop,
            Supplier<CompletableFuture<Void>> launchesRead,
            Consumer<DriverReport> reports,
            Consumer<Preemption> preemptions) {
        this.loop = loop;
        this.launchesRead = launchesRead;
        this.reports = reports;
        this.preemptions = preemptions;
    }

    /** The launch is absent once it is erased. */
    public void onLaunch(String key, @Nullable Launch launch) {
        if (launch != null && !launch.unknown()) {
            active.put(key, launch.id());
            launches.put(launch.id(), launch);
            return;
        }
        AttemptId erased = active.remove(key);
        if (erased != null) {
            loop.after(AFTER_ERASURE, () -> {
                if (!active.containsKey(key)) {
                    launches.remove(erased);
                }
            });
        }
    }

    @Override
    public void report(DriverReport report) {
        if (report instanceof DriverObserved observed) {
            reportDriver(observed.podUid(), observed.outcome(), report);
        } else if (report instanceof DriverGone gone) {
            reportDriver(gone.podUid(), gone.outcome(), report);
        } else {
            reports.accept(scrubbed(report));
        }
    }

    @Override
    public void preempted(Preemption event) {
        AttemptId id = new AttemptId(event.namespace(), event.name(), event.uid(), event.attempt());
        preemptions.accept(
                PreemptionBuilder.from(event).withMessage(scrubber(id).message(event.message())));
    }

    /** For a whole log, which no later service can scrub. Empty unless the attempt's launch lists its secret values. */
    public CompletableFuture<Optional<Scrubber>> logScrubber(AttemptId id) {
        CompletableFuture<Void> read = new CompletableFuture<>();
        if (launches.containsKey(id)) {
            read.complete(null);
        } else {
            var unused = launchesRead.get().thenRunAsync(() -> read.complete(null), loop);
            loop.after(LAUNCH_WAIT, () -> read.complete(null));
        }
        return read.thenApply(done -> Optional.ofNullable(launches.get(id))
                .filter(Launch::listsSecrets)
                .map(launch -> scrubber(id)));
    }

    /** Drops what waits, which the next leader reports from its own, later knowledge. */
    public void clear() {
        held.clear();
    }

    /** How many reports wait. For any thread. */
    public int size() {
        return held.size();
    }

    private void reportDriver(String podUid, @Nullable Outcome outcome, DriverReport report) {
        if (held.replace(podUid, report) != null) {
            return;
        }
        if (outcome == null || outcome.logTail() == null || launches.containsKey(report.id())) {
            reports.accept(scrubbed(report));
            return;
        }
        held.put(podUid, report);
        var unused = launchesRead.get().thenRunAsync(() -> release(podUid), loop);
        loop.after(LAUNCH_WAIT, () -> release(podUid));
    }

    private void release(String podUid) {
        DriverReport report = held.remove(podUid);
        if (report != null) {
            reports.accept(scrubbed(report));
        }
    }

    private DriverReport scrubbed(DriverReport report) {
        AttemptId id = report.id();
        if (report instanceof DriverObserved seen) {
            DriverObservedBuilder copy = DriverObservedBuilder.builder(seen);
            Optional.ofNullable(seen.waiting()).map(scrubber(id)::message).ifPresent(copy::waiting);
            Optional.ofNullable(seen.outcome()).map(end -> scrubbed(id, end)).ifPresent(copy::outcome);
            return copy.build();
        }
        if (report instanceof DriverGone gone) {
            return new DriverGone(id, gone.at(), gone.podName(), gone.podUid(), scrubbed(id, gone.outcome()));
        }
        if (report instanceof ExecutorsObserved seen) {
            return new ExecutorsObserved(
                    id,
                    seen.at(),
                    seen.epoch(),
                    seen.executors(),
                    scrubbed(id, seen.waiting()),
                    seen.requests(),
                    seen.exits() == null
                            ? null
                            : seen.exits().stream()
                                    .map(exit -> scrubbed(id, exit))
                                    .toList(),
                    seen.cure());
        }
        return report;
    }

    private Outcome scrubbed(AttemptId id, Outcome outcome) {
        Scrubber scrubber = scrubber(id);
        String message = outcome.message();
        String tail = null;
        if (outcome.logTail() != null) {
            tail = launches.containsKey(id) ? scrubber.logTail(outcome.logTail()) : null;
            // The message of a container that could not start quotes the tail, cuts and all.
            message = message.replace(
                    ": " + outcome.logTail().strip() + ")", tail == null ? ")" : ": " + tail.strip() + ")");
        }
        AttemptError error = outcome.logTail() != null && tail == null ? null : outcome.error();
        return outcome.withMessage(scrubber.message(message))
                .withLogTail(tail)
                .withError(error == null ? null : scrubbed(scrubber, error));
    }

    private static AttemptError scrubbed(Scrubber scrubber, AttemptError error) {
        return error.withType(scrubber.message(error.type()))
                .withMessage(scrubber.logTail(error.message()))
                .withLocation(error.location() == null ? null : scrubber.message(error.location()));
    }

    private ExecutorExit scrubbed(AttemptId id, ExecutorExit exit) {
        return new ExecutorExit(
                exit.podName(),
                exit.at(),
                exit.reason(),
                exit.exitCode(),
                scrubber(id).message(exit.message()));
    }

    private @Nullable String scrubbed(AttemptId id, @Nullable String message) {
        return message == null ? null : scrubber(id).message(message);
    }

    private Scrubber scrubber(AttemptId id) {
        Launch launch = launches.get(id);
        return new Scrubber(launch == null ? List.of() : launch.secrets());
    }
}
