package dev.stoker.gc.lifecycle.attempts;

import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.history.Notifications;
import dev.stoker.gc.lifecycle.model.DesiredState;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.Times;
import java.time.Duration;
import java.time.Instant;

/** Makes an application suspended or final once its driver allows, and starts its deletion when its TTL is over. */
public final class Settling {
    private Settling() {}

    /**
     * Makes the application suspended or final, if that is its desired state and no driver stands in the way.
     *
     * @param first adds history that comes before this change's own line, and carries the state after it
     */
    public static void settle(WorkingCopy app, Runnable first) {
        DesiredState desired = app.intent.desired();
        boolean settles = desired != DesiredState.START
                && desired != DesiredState.RUN
                && app.intent.settledAt() == null
                && !awaitsDriver(app);
        if (settles) {
            app.intent = app.intent.withSettledAt(app.context.now);
        }
        first.run();
        if (settles) {
            switch (desired) {
                case SUCCEED -> app.note("Succeeded", app.intent.message());
                case FAIL -> app.warn("Failed", app.intent.message());
                case STOP -> app.note("Stopped", app.intent.message());
                default -> app.note("Suspended", app.intent.message());
            }
            Notifications.settled(app);
        }
    }

    /** A failure need not wait for a driver that never ran: Kubernetes being out of reach may be its very cause. */
    private static boolean awaitsDriver(WorkingCopy app) {
        Run run = app.run;
        if (run == null || run.removed()) {
            return false;
        }
        DesiredState desired = app.intent.desired();
        boolean mayRun = run.pod().startedAt() != null
                && (run.termination() == null || !run.termination().observed());
        return desired == DesiredState.STOP || desired == DesiredState.SUSPEND || mayRun;
    }

    public static void expire(WorkingCopy app) {
        Instant finishedAt = app.intent.finishedAt();
        if (finishedAt == null || app.intent.deleting()) {
            return;
        }
        Long ttl = app.definition.policy().retention().ttlMillis();
        Duration fallback = app.context.settings.defaultTtl();
        // Removing an object that did not ask for it would make a GitOps tool create it, and so run it, again.
        if (ttl == null && fallback != null && app.definition.resource() == null) {
            ttl = fallback.toMillis();
        }
        Instant expiresAt = ttl == null ? null : Times.after(finishedAt, ttl);
        app.intent = app.intent.withExpiresAt(expiresAt);
        if (expiresAt != null && app.context.reached(expiresAt)) {
            app.intent = app.intent.withDeleting(true);
            app.note("Expired", "Its time to live is over.");
        }
    }
}
