package dev.stoker.gc.lifecycle;

import dev.stoker.events.AttemptError;
import dev.stoker.events.AttemptId;
import dev.stoker.events.Cure;
import dev.stoker.events.DriverReport.DriverCreated;
import dev.stoker.events.DriverReport.DriverGone;
import dev.stoker.events.DriverReport.DriverObserved;
import dev.stoker.events.Outcome;
import dev.stoker.events.Preemption;
import dev.stoker.events.Reason;
import dev.stoker.events.ResourceRequests;
import dev.stoker.events.SparkUi;
import java.time.Instant;

/** Builds what submitter and watcher say of a driver pod. It is pending unless told otherwise. */
final class Sight {
    private final AttemptId id;
    private final Instant at;
    private final long version;
    private String podUid;
    private Instant startedAt;
    private boolean ready;
    private boolean terminating;
    private boolean holdsResources = true;
    private String waiting;
    private Outcome outcome;
    private ResourceRequests requests;
    private boolean keepingLog;

    Sight(AttemptId id, Instant at, long version) {
        this.id = id;
        this.at = at;
        this.version = version;
        this.podUid = "pod-" + id.uid() + "-" + id.attempt();
    }

    Sight pod(String uid) {
        podUid = uid;
        return this;
    }

    Sight waiting(String why) {
        waiting = why;
        return this;
    }

    Sight started() {
        startedAt = at;
        return this;
    }

    Sight running() {
        ready = true;
        return started();
    }

    Sight terminating() {
        terminating = true;
        return this;
    }

    Sight ended(Reason reason) {
        return ended(reason, "it ended", null);
    }

    Sight ended(Reason reason, String message, String logTail) {
        outcome = new Outcome(reason, reason == Reason.COMPLETED ? 0 : 1, message, at, logTail);
        ready = false;
        holdsResources = false;
        return this;
    }

    Sight requesting(long cores, long gibibytes) {
        requests = new ResourceRequests(cores * 1000, gibibytes << 30);
        return this;
    }

    Sight keepingLog() {
        keepingLog = true;
        return this;
    }

    Sight because(int exitCode, AttemptError error, Cure cure) {
        ended(Reason.DRIVER_ERROR, "The driver exited with code " + exitCode, null);
        outcome = outcome.withExitCode(exitCode).withError(error).withCure(cure);
        return this;
    }

    Sight sidecarRuns() {
        holdsResources = true;
        return this;
    }

    DriverCreated created() {
        return new DriverCreated(
                id, at, podName(), podUid, "spark-1", new SparkUi("ui", 4040, "ui.default:4040", null, null));
    }

    DriverObserved observed() {
        return new DriverObserved(
                id,
                at,
                podName(),
                podUid,
                version,
                "node-1",
                startedAt,
                ready,
                terminating,
                holdsResources,
                waiting,
                outcome,
                requests,
                keepingLog);
    }

    DriverGone gone(Reason reason) {
        return new DriverGone(id, at, podName(), podUid, ended(reason).outcome);
    }

    Preemption preempted() {
        return new Preemption(
                id.namespace(),
                id.name(),
                id.uid(),
                id.attempt(),
                at,
                podName(),
                podUid,
                "driver",
                "node-1",
                Reason.PREEMPTED,
                "PreemptionByScheduler",
                "default/rush",
                "Preempted by default/rush");
    }

    private String podName() {
        return id.name() + "-driver";
    }
}
