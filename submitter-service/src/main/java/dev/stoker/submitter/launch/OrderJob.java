package dev.stoker.submitter.launch;

import dev.stoker.connectors.work.Task;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverReport.DriverBlocked;
import dev.stoker.events.DriverReport.SubmissionFailed;
import dev.stoker.kafka.RetryBackoff;
import dev.stoker.service.LogContext;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicReference;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Tries one order until it is carried out or refused, and says why it waits whenever that changes. */
final class OrderJob implements Task {
    private static final Logger LOG = Logger.getLogger(OrderJob.class);
    private static final Duration FIRST_DELAY = Duration.ofMillis(50);
    private static final Duration LONGEST_DELAY = Duration.ofSeconds(5);

    private final Jobs jobs;
    private final ApplicationKey application;
    private final String key;
    private final @Nullable HeldOrder held;
    private final LaunchBook book;
    private final Claim claim;
    private final AtomicReference<@Nullable String> said = new AtomicReference<>();
    private @Nullable RetryBackoff backoff;
    private @Nullable String refusal;

    OrderJob(
            Jobs jobs, ApplicationKey application, String key, @Nullable HeldOrder held, LaunchBook book, Claim claim) {
        this.jobs = jobs;
        this.application = application;
        this.key = key;
        this.held = held;
        this.book = book;
        this.claim = claim;
    }

    @Override
    public Next run() {
        return LogContext.call(application, () -> turn(held == null ? null : held.order().get()));
    }

    @Override
    public void stalled() {
        if (held != null && held.awaited() && said.get() == null) {
            say(held.id(), "Waiting for Kubernetes, which is slow to answer in namespace " + application.namespace());
        }
    }

    private Next turn(@Nullable DriverOrder order) {
        try {
            carryOut(order);
            claim.done();
            return new Done();
        } catch (Setback setback) {
            String message = String.valueOf(setback.getMessage());
            LOG.debugf("%s", scrubbed(order, message));
            if (setback.kind() == LaunchFailure.REFUSED) {
                refusal = scrubbed(order, message);
                return turn(order);
            }
            boolean news = setback.kind() == LaunchFailure.BLOCKED
                    || (setback.kind() == LaunchFailure.TRANSIENT && backoff != null);
            if (news && held != null && held.awaited()) {
                say(held.id(), scrubbed(order, message));
            }
            return again(order instanceof DriverOrder.RunDriver);
        }
    }

    private void carryOut(@Nullable DriverOrder order) throws Setback {
        boolean followed = order instanceof DriverOrder.RunDriver || order instanceof DriverOrder.UnknownDriver;
        book.eraseAllBut(key, order != null && followed ? order.id() : null);
        String refused = refusal;
        if (order != null && refused != null) {
            // Only the owner may end an attempt: another replica may have launched this one since.
            Setback.await(claim.confirmRecently());
            Setback.await(jobs.reports().send(at -> new SubmissionFailed(order.id(), at, refused)));
            LOG.infof("Attempt %d failed: %s", order.id().attempt(), refused);
        } else if (order instanceof DriverOrder.RunDriver run) {
            if (run.reportAgain()) {
                jobs.launcher().reportAgain(run, book);
            }
            if (run.running()) {
                jobs.launcher().expose(run, book, claim);
            } else {
                jobs.launcher().launch(run, book, claim);
            }
        } else if (order instanceof DriverOrder.RemoveDriver remove) {
            jobs.remover().remove(remove);
        } else if (order instanceof DriverOrder.RemoveStray stray) {
            jobs.remover().remove(stray);
        } else if (order instanceof DriverOrder.InspectDriver inspect) {
            jobs.inspector().inspect(inspect);
        } else if (order instanceof DriverOrder.UnknownDriver unknown) {
            book.follow(unknown);
        } else if (order instanceof DriverOrder.KeepDriver keep && keep.removeExecutors()) {
            jobs.remover().removeExecutors(keep.id(), false);
        }
    }

    /** The next attempt waits for a removal, so the delays of a removal grow more slowly. */
    private Next again(boolean launching) {
        if (backoff == null) {
            backoff = RetryBackoff.growing(FIRST_DELAY, LONGEST_DELAY, launching ? 0.5 : 0.125);
        }
        return new Again(backoff.next(), launching);
    }

    private void say(AttemptId id, String message) {
        if (!message.equals(said.getAndSet(message))) {
            var unused = claim.confirmRecently()
                    .thenCompose(confirmed -> jobs.reports().send(at -> new DriverBlocked(id, at, message)))
                    .exceptionally(failure -> {
                        said.set(null);
                        return null;
                    });
        }
    }

    private String scrubbed(@Nullable DriverOrder order, String message) {
        return Reports.shortened(
                order instanceof DriverOrder.RunDriver run ? jobs.launcher().scrub(message, run.workload()) : message);
    }
}
