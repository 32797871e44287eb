package dev.stoker.gc.lifecycle.attempts;

import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.model.DesiredState;
import dev.stoker.gc.lifecycle.model.PodState;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.Run.Order;
import dev.stoker.gc.lifecycle.model.Times;
import dev.stoker.spec.Policy;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;

/** Decides what becomes of a driver pod: kept for its log, removed, or forced out. */
public final class Teardown {
    /** How long sidecars and executors get to end by themselves after the driver, unless they are to be kept. */
    public static final Duration LINGER = Duration.ofSeconds(5);

    /** How long after its end a pod that is to go stays while the watcher reads its log. */
    public static final Duration LOG_WAIT = Duration.ofSeconds(10);

    private Teardown() {}

    public static void order(WorkingCopy app) {
        Run run = app.run;
        if (run == null || run.removed()) {
            return;
        }
        Run.Termination termination = run.termination();
        if (termination != null) {
            if (!run.order().before(Order.REMOVE)
                    || !(keeps(app, run, termination) || awaitsLog(app, run, termination))) {
                app.order(Order.REMOVE);
            } else if (run.executorStats().anyLive()
                    && !app.definition.policy().retention().executors()
                    && app.context.reached(termination.at().plus(LINGER))) {
                app.order(Order.KEEP_WITHOUT_EXECUTORS);
            } else {
                app.order(Order.KEEP);
            }
        }
        forceIfStuck(app, run);
    }

    private static boolean keeps(WorkingCopy app, Run run, Run.Termination termination) {
        Policy.Retention retention = app.definition.policy().retention();
        DesiredState desired = app.intent.desired();
        boolean wanted =
                switch (retention.driver()) {
                    case ALWAYS -> desired == DesiredState.SUCCEED || desired == DesiredState.FAIL;
                    case ON_FAILURE -> desired == DesiredState.FAIL;
                    case NEVER -> false;
                };
        PodState.Seen seen = run.pod().seen();
        if (!wanted
                || app.intent.deleting()
                || !termination.observed()
                || run.pod().gone()
                || seen == null) {
            return false;
        }
        if (seen.holdsResources()
                && !retention.whileSidecarsRun()
                && app.context.reached(termination.at().plus(LINGER))) {
            return false;
        }
        Long millis = retention.driverMillis();
        return millis == null || !app.context.reached(Times.after(termination.at(), millis));
    }

    private static boolean awaitsLog(WorkingCopy app, Run run, Run.Termination termination) {
        PodState.Seen seen = run.pod().seen();
        return seen != null
                && seen.keepingLog()
                && !run.pod().gone()
                && !app.context.reached(termination.at().plus(LOG_WAIT));
    }

    /** Only where the server allows it, since a node that is merely cut off may still run the driver. */
    private static void forceIfStuck(WorkingCopy app, Run run) {
        Duration allowed = app.context.settings.forceTerminationAfter();
        Instant since = run.pod().terminatingSince();
        if (allowed == null || since == null || run.pod().gone() || !run.order().before(Order.FORCE)) {
            return;
        }
        long millis = Objects.requireNonNullElse(
                app.definition.policy().deadlines().forceTerminationMillis(), allowed.toMillis());
        if (millis > 0 && app.context.reached(Times.after(since, millis))) {
            app.order(Order.FORCE);
            app.warn("DriverForcedOut", "The driver pod stayed Terminating for " + Times.describe(millis) + ".");
        }
    }
}
