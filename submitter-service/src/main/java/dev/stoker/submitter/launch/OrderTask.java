package dev.stoker.submitter.launch;

import dev.stoker.connectors.work.Task;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.DriverReport.SubmissionFailed;
import dev.stoker.kafka.JitteredBackoff;
import dev.stoker.service.LogContext;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Tries one order until it is carried out or refused, and reports why it waits whenever that changes. */
final class OrderTask implements Task {
    private static final Logger LOG = Logger.getLogger(OrderTask.class);
    private static final Duration FIRST_DELAY = Duration.ofMillis(50);
    private static final Duration LONGEST_DELAY = Duration.ofSeconds(5);

    private final OrderTasks tasks;
    private final ApplicationKey application;
    private final String key;
    private final @Nullable PendingOrder pending;
    private final LaunchStore launchStore;
    private final OrderOwnership ownership;
    private final AtomicReference<@Nullable String> reported = new AtomicReference<>();
    private final Set<String> warnings = new LinkedHashSet<>();
    private @Nullable JitteredBackoff backoff;
    private @Nullable String refusal;

    OrderTask(
            OrderTasks tasks,
            ApplicationKey application,
            String key,
            @Nullable PendingOrder pending,
            LaunchStore launchStore,
            OrderOwnership ownership) {
        this.tasks = tasks;
        this.application = application;
        this.key = key;
        this.pending = pending;
        this.launchStore = launchStore;
        this.ownership = ownership;
    }

    @Override
    public Next run() {
        return LogContext.call(
                application, () -> turn(pending == null ? null : pending.order().get()));
    }

    @Override
    public void stalled() {
        if (pending != null && pending.awaited() && reported.get() == null) {
            reportBlocked(
                    pending.id(),
                    "Waiting for Kubernetes, which is slow to answer in namespace " + application.namespace());
        }
    }

    private Next turn(@Nullable DriverOrder order) {
        try {
            carryOut(order);
            ownership.done();
            return new Done();
        } catch (LaunchException failure) {
            String message = String.valueOf(failure.getMessage());
            LOG.debugf("%s", scrubbed(order, message));
            if (failure.kind() == LaunchFailure.REFUSED) {
                refusal = scrubbed(order, message);
                return turn(order);
            }
            boolean worthReporting = failure.kind() == LaunchFailure.BLOCKED
                    || (failure.kind() == LaunchFailure.TRANSIENT && backoff != null);
            if (worthReporting && pending != null && pending.awaited()) {
                reportBlocked(pending.id(), scrubbed(order, message));
            } else if (worthReporting
                    && order instanceof DriverOrder.RemoveStray stray
                    && !message.equals(reported.getAndSet(message))) {
                // No application's status can show this.
                LOG.warnf("The removal of pod %s has to wait: %s", stray.podName(), scrubbed(order, message));
            }
            return again(order instanceof DriverOrder.RunDriver);
        }
    }

    private void carryOut(@Nullable DriverOrder order) throws LaunchException {
        boolean followed = order instanceof DriverOrder.RunDriver || order instanceof DriverOrder.UnknownDriver;
        launchStore.eraseAllBut(key, order != null && followed ? order.id() : null);
        String refused = refusal;
        if (order != null && refused != null) {
            // Only the owner may end an attempt: another replica may have launched this one since.
            LaunchException.await(ownership.confirmRecently());
            LaunchException.await(tasks.reports().send(at -> new SubmissionFailed(order.id(), at, refused)));
            LOG.infof("Attempt %d failed: %s", order.id().attempt(), refused);
        } else if (order instanceof DriverOrder.RunDriver run) {
            if (run.reportAgain()) {
                tasks.launcher().reportAgain(run, launchStore);
            }
            if (run.running()) {
                tasks.launcher().expose(run, launchStore, ownership);
            } else {
                tasks.launcher().launch(run, launchStore, ownership, warnings);
            }
        } else if (order instanceof DriverOrder.RemoveDriver remove) {
            tasks.remover().remove(remove);
        } else if (order instanceof DriverOrder.RemoveStray stray) {
            tasks.remover().remove(stray);
        } else if (order instanceof DriverOrder.InspectDriver inspect) {
            tasks.inspector().inspect(inspect);
        } else if (order instanceof DriverOrder.UnknownDriver unknown) {
            launchStore.follow(unknown);
        } else if (order instanceof DriverOrder.KeepDriver keep && keep.removeExecutors()) {
            tasks.remover().removeExecutors(keep.id(), false);
        }
    }

    /** The next attempt waits for a removal, so the delays of a removal grow more slowly. */
    private Next again(boolean launching) {
        if (backoff == null) {
            backoff = JitteredBackoff.growing(FIRST_DELAY, LONGEST_DELAY, launching ? 0.5 : 0.125);
        }
        return new Again(backoff.next(), launching);
    }

    private void reportBlocked(AttemptId id, String message) {
        if (!message.equals(reported.getAndSet(message))) {
            var unused = ownership
                    .confirmRecently()
                    .thenCompose(confirmed -> tasks.reports().send(at -> new DriverBlocked(id, at, message)))
                    .exceptionally(failure -> {
                        reported.set(null);
                        return null;
                    });
        }
    }

    private String scrubbed(@Nullable DriverOrder order, String message) {
        return ReportPublisher.shortened(
                order instanceof DriverOrder.RunDriver run ? tasks.launcher().scrub(message, run) : message);
    }
}
