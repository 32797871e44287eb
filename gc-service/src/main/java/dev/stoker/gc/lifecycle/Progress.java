package dev.stoker.gc.lifecycle;

import dev.stoker.gc.lifecycle.Course.Aim;
import java.time.Duration;
import java.time.Instant;

/** Moves an application as far toward its aim as the facts and the clock allow. A second call changes nothing. */
final class Progress {
    private Progress() {}

    static void advance(Draft app) {
        Deadlines.enforce(app);
        arrive(app, () -> {});
        expire(app);
        Teardown.order(app);
        Instant due = app.course.nextAttemptAt();
        if (app.course.aim() == Aim.START && (due == null || app.reached(due)) && app.driverGone()) {
            app.heldBack = UnmatchedPods.obstacle(app.step).orElse(null);
            if (app.heldBack == null) {
                Attempts.start(app);
                Deadlines.enforce(app);
            }
        }
    }

    /**
     * Makes the application suspended or final, if that is its aim and no driver stands in the way.
     *
     * @param first adds history that comes before the arrival's own line, and carries the state after it
     */
    static void arrive(Draft app, Runnable first) {
        Aim aim = app.course.aim();
        boolean arrives = aim != Aim.START && aim != Aim.RUN && app.course.arrivedAt() == null && !awaitsDriver(app);
        if (arrives) {
            app.course = app.course.arrived(app.step.now);
        }
        first.run();
        if (arrives) {
            switch (aim) {
                case SUCCEED -> app.note("Succeeded", app.course.message());
                case FAIL -> app.warn("Failed", app.course.message());
                case STOP -> app.note("Stopped", app.course.message());
                default -> app.note("Suspended", app.course.message());
            }
        }
    }

    /** A failure need not wait for a driver that never ran: Kubernetes being out of reach may be its very cause. */
    private static boolean awaitsDriver(Draft app) {
        Run run = app.run;
        if (run == null || run.removed()) {
            return false;
        }
        Aim aim = app.course.aim();
        boolean mayRun = run.pod().startedAt() != null
                && (run.ending() == null || !run.ending().observed());
        return aim == Aim.STOP || aim == Aim.SUSPEND || mayRun;
    }

    private static void expire(Draft app) {
        Instant finishedAt = app.course.finishedAt();
        if (finishedAt == null || app.course.deleting()) {
            return;
        }
        Long ttl = app.definition.policy().retention().ttlMillis();
        Duration fallback = app.step.settings.defaultTtl();
        // Removing an object that did not ask for it would make a GitOps tool create it, and so run it, again.
        if (ttl == null && fallback != null && app.definition.resource() == null) {
            ttl = fallback.toMillis();
        }
        Instant expiresAt = ttl == null ? null : Times.after(finishedAt, ttl);
        app.course = app.course.expiring(expiresAt);
        if (expiresAt != null && app.reached(expiresAt)) {
            app.course = app.course.deleted();
            app.note("Expired", "Its time to live is over.");
        }
    }
}
