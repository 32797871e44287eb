package dev.stoker.gc.lifecycle.requests;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.engine.Answer;
import dev.stoker.events.AttemptId;
import dev.stoker.events.Request.RemoveObjectDriverRequested;
import dev.stoker.events.Request.RestartCheckRequested;
import dev.stoker.events.RequestAnswered.Result;
import dev.stoker.gc.lifecycle.attempts.Restarts;
import dev.stoker.gc.lifecycle.context.ReconcileContext;
import dev.stoker.gc.lifecycle.context.WorkingCopy;
import dev.stoker.gc.lifecycle.model.RetryCounts;
import dev.stoker.gc.lifecycle.model.Run;
import dev.stoker.gc.lifecycle.model.TerminationCause;
import dev.stoker.gc.lifecycle.model.UnknownPods;
import dev.stoker.gc.lifecycle.reports.UnmatchedPods;
import dev.stoker.spec.Policy;
import dev.stoker.spec.Policy.Restart;
import dev.stoker.spec.Retries;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Answers the gateway about an object's driver that belongs to no attempt on record: an operator started it, or Kafka has
 * lost its application.
 */
public final class ObjectDrivers {
    private static final long APACHE_DEFAULT_RESTARTS = 3;

    private ObjectDrivers() {}

    /** Changes nothing. */
    public static Answer checkRestart(ReconcileContext context, RestartCheckRequested request) {
        Policy policy = policy(request.settings());
        TerminationCause cause = request.succeeded() ? TerminationCause.SUCCESS : TerminationCause.FAILURE;
        boolean due;
        if (request.runs() == null) {
            due = Restarts.mayFollow(policy, request.succeeded());
        } else {
            RetryCounts spent = new RetryCounts(Math.max(1, request.runs()) - 1, 0, 0, 0, 0, 0);
            due = Restarts.judge(policy, 0, spent, new Restarts.Ended(cause, context.now, context.now))
                            .retryAt()
                    != null;
        }
        return due
                ? new Answer(Result.UNCHANGED, "The restart policy allows another run.", null)
                : new Answer(Result.CONFLICT, "The restart policy allows no other run.", null);
    }

    /** The submitter deletes the pod only if it has this uid and is marked as the object's. */
    public static Answer remove(
            ReconcileContext context, @Nullable WorkingCopy app, RemoveObjectDriverRequested request) {
        String uid = app == null ? null : app.definition.uid();
        Run run = app == null ? null : app.run;
        // The uid becomes part of the order's key, where other text could displace another order.
        if (!request.podUid().matches("[0-9a-f-]{1,64}") || !request.podName().matches("[a-z0-9][a-z0-9.-]{0,252}")) {
            return new Answer(Result.INVALID, "podName and podUid must be a pod's name and uid.", uid);
        }
        if (run != null && !run.removed() && request.podUid().equals(run.pod().uid())) {
            return new Answer(
                    Result.CONFLICT,
                    "That pod is the driver of " + context.key + ". Delete the application instead.",
                    uid);
        }
        // Otherwise the watcher's next report would replace the order with an UnknownDriver.
        context.unknownPods()
                .find(request.podUid())
                .ifPresent(entry -> context.store(
                        context.unknownPods().with(new UnknownPods.Entry(entry.driver(), entry.version(), true))));
        AttemptId object = new AttemptId(
                request.namespace(), request.name(), request.resource().uid(), 0);
        UnmatchedPods.remove(context, object, request.podName(), request.podUid());
        return new Answer(Result.DONE, "The driver " + request.podName() + " is being removed.", uid);
    }

    /** Reads leniently, and only the policy and its main limit, since an operator may run a spec that Stoker refuses. */
    private static Policy policy(JsonNode settings) {
        boolean kubeflow = settings.has("type");
        Restart restart =
                switch (settings.path(kubeflow ? "type" : "restartPolicy")
                        .asText()
                        .toLowerCase(Locale.ROOT)) {
                    case "", "never" -> Restart.NEVER;
                    case "always" -> Restart.ALWAYS;
                    case "onfailure" -> Restart.ON_FAILURE;
                    default -> Restart.ON_INFRASTRUCTURE_FAILURE;
                };
        Retries retries = kubeflow
                ? new Retries.Linear(settings.path("onFailureRetries").asLong(), 0, 0, 0)
                : new Retries.Constant(
                        settings.path("maxRestartAttempts").asLong(APACHE_DEFAULT_RESTARTS),
                        0,
                        null,
                        null,
                        null,
                        null,
                        null);
        Policy.Retention retention = new Policy.Retention(Policy.Retain.NEVER, null, null);
        return new Policy(restart, retries, null, Policy.Deadlines.DEFAULT, retention, Policy.Executors.NONE);
    }
}
