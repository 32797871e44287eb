package dev.stoker.gc.lifecycle;

import dev.stoker.gc.lifecycle.Course.Aim;
import dev.stoker.gc.lifecycle.Run.Order;
import dev.stoker.spec.Policy;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;

/** Decides what becomes of a driver pod: kept for its log, removed, or forced out. */
final class Teardown {
    /** How long sidecars and executors get to end by themselves after the driver, unless they are to be kept. */
    static final Duration LINGER = Duration.ofSeconds(5);

    private Teardown() {}

    static void order(Draft app) {
        Run run = app.run;
        if (run == null || run.removed()) {
            return;
        }
        Run.Ending ending = run.ending();
        if (ending != null) {
            if (!run.order().before(Order.REMOVE) || !keeps(app, run, ending)) {
                app.order(Order.REMOVE);
            } else if (run.fleet().anyLive()
                    && !app.definition.policy().retention().executors()
                    && app.reached(ending.at().plus(LINGER))) {
                app.order(Order.KEEP_WITHOUT_EXECUTORS);
            } else {
                app.order(Order.KEEP);
            }
        }
        forceIfStuck(app, run);
    }

    private static boolean keeps(Draft app, Run run, Run.Ending ending) {
        Policy.Retention retention = app.definition.policy().retention();
        Aim aim = app.course.aim();
        boolean wanted =
                switch (retention.driver()) {
                    case ALWAYS -> aim == Aim.SUCCEED || aim == Aim.FAIL;
                    case ON_FAILURE -> aim == Aim.FAIL;
                    case NEVER -> false;
                };
        Pod.Seen seen = run.pod().seen();
        if (!wanted || app.course.deleting() || !ending.observed() || run.pod().gone() || seen == null) {
            return false;
        }
        if (seen.holdsResources()
                && !retention.whileSidecarsRun()
                && app.reached(ending.at().plus(LINGER))) {
            return false;
        }
        Long millis = retention.driverMillis();
        return millis == null || !app.reached(Times.after(ending.at(), millis));
    }

    /** Only where the server allows it, since a node that is merely cut off may still run the driver. */
    private static void forceIfStuck(Draft app, Run run) {
        Duration allowed = app.step.settings.forceTerminationAfter();
        Instant since = run.pod().terminatingSince();
        if (allowed == null || since == null || run.pod().gone() || !run.order().before(Order.FORCE)) {
            return;
        }
        long millis = Objects.requireNonNullElse(
                app.definition.policy().deadlines().forceTerminationMillis(), allowed.toMillis());
        if (millis > 0 && app.reached(Times.after(since, millis))) {
            app.order(Order.FORCE);
            app.warn("DriverForcedOut", "The driver pod stayed Terminating for " + Times.describe(millis) + ".");
        }
    }
}
