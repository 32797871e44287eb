package dev.stoker.submitter.launch;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.RemoveDriver;
import dev.stoker.events.DriverOrder.RemoveStray;
import dev.stoker.events.DriverReport.DriverRemoved;
import dev.stoker.events.DriverReport.StrayRemoved;
import dev.stoker.events.PodMarks;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.cluster.KubernetesApi;
import dev.stoker.submitter.cluster.ObjectRef;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Deletes pods. Each is read first, checked to be the attempt's by its uid or its labels, and deleted by its uid, so a namesake is never hit.
 * No order to remove is ever taken back, which is why a replica that has lost its partition does no harm here.
 */
public final class Remover {
    /** An ordinary shutdown is over by then, and needs no message in the status. */
    private static final Duration QUIET = Duration.ofSeconds(2);

    private final KubernetesApi cluster;
    private final ReportPublisher reports;
    private final String installation;

    public Remover(KubernetesApi cluster, ReportPublisher reports, String installation) {
        this.cluster = cluster;
        this.reports = reports;
        this.installation = installation;
    }

    void remove(RemoveDriver order) throws LaunchException {
        AttemptId id = order.id();
        // A deleted namespace takes this service's rights with it, and force is then the only way to an end.
        if (!order.force()
                || !cluster.get(ObjectRef.pod(id.namespace(), order.podName())).isForbidden()) {
            removePod(id, order.podName(), order.force(), pod -> pod.isDriverOf(installation, id, order.podUid()));
            removeExecutors(id, true);
        }
        LaunchException.await(reports.send(at -> new DriverRemoved(id, at)));
    }

    void remove(RemoveStray order) throws LaunchException {
        AttemptId id = order.id();
        Predicate<ApiObject> isMeant =
                pod -> pod.uid().equals(order.podUid()) && (id.attempt() > 0 || pod.isOfObject(id));
        removePod(id, order.podName(), false, isMeant);
        LaunchException.await(reports.send(at -> new StrayRemoved(id, at, order.podUid())));
    }

    /**
     * The cascade would take those that the driver owns, but only once the driver's pod is deleted.
     *
     * @param ended also those that have ended, which hold nothing and are there only if Spark was told to keep them
     */
    void removeExecutors(AttemptId id, boolean ended) throws LaunchException {
        ApiReply executors =
                checked("list the executors", cluster.listPods(id.namespace(), executorLabels(installation, id)));
        for (JsonNode item : executors.body().path("items")) {
            ApiObject executor = new ApiObject(item);
            if ((ended || !executor.hasEnded()) && !executor.isTerminating() && executor.belongsTo(installation, id)) {
                delete(ObjectRef.pod(id.namespace(), executor.name()), executor, false);
            }
        }
    }

    static Map<String, String> executorLabels(String installation, AttemptId id) {
        Map<String, String> labels = new HashMap<>(PodMarks.labels(installation, id));
        labels.put(PodMarks.ROLE, "executor");
        return labels;
    }

    /** Returns once the pod is gone. */
    private void removePod(AttemptId id, String name, boolean force, Predicate<ApiObject> isMeant)
            throws LaunchException {
        ObjectRef ref = ObjectRef.pod(id.namespace(), name);
        ApiReply reply = checked("read " + ref, cluster.get(ref));
        ApiObject pod = ApiObject.of(reply);
        if (reply.isOk() && isMeant.test(pod) && (force || !pod.isTerminating())) {
            delete(ref, pod, force);
            reply = checked("read " + ref, cluster.get(ref));
        }
        if (reply.isOk() && isMeant.test(ApiObject.of(reply))) {
            throw stillThere(ApiObject.of(reply));
        }
    }

    private void delete(ObjectRef ref, ApiObject pod, boolean force) throws LaunchException {
        ApiReply reply = cluster.delete(ref, pod.uid(), force);
        // A conflict is the uid precondition: the name is already another pod's.
        if (!reply.isConflict()) {
            checked("delete " + ref, reply);
        }
    }

    private LaunchException stillThere(ApiObject pod) {
        String waiting = "Waiting for driver pod " + pod.name() + " to go: it is Terminating";
        if (!pod.isTerminating()) {
            return new LaunchException(LaunchFailure.SILENT, waiting);
        }
        Instant deadline =
                Instant.parse(pod.metadata().path("deletionTimestamp").asText());
        long grace = pod.metadata().path("deletionGracePeriodSeconds").asLong();
        Instant now = reports.now();
        if (now.isBefore(deadline.minusSeconds(grace).plus(QUIET))) {
            return new LaunchException(LaunchFailure.SILENT, waiting);
        }
        String node = pod.json().at("/spec/nodeName").asText();
        JsonNode finalizers = pod.metadata().path("finalizers");
        String why;
        if (now.isBefore(deadline.plus(QUIET))) {
            why = " on node " + node + ", within its grace period of " + grace + " s";
        } else if (!finalizers.isEmpty()) {
            why = ", held by the finalizers " + finalizers;
        } else {
            why = " past its grace period on node " + node + ", which may be unreachable. If that node is down for"
                    + " certain, repeat the request with force=true";
        }
        return new LaunchException(LaunchFailure.BLOCKED, waiting + why);
    }

    /** A removal is never given up, so even a refusal only makes it wait. */
    private static ApiReply checked(String action, ApiReply reply) throws LaunchException {
        if (reply.isOk() || reply.isNotFound()) {
            return reply;
        }
        if (!reply.isFinal()) {
            throw LaunchException.of(action, reply);
        }
        String cure = reply.isForbidden()
                ? ". Give the submitter that right or, if the namespace is gone, repeat the request with force=true"
                : "";
        throw new LaunchException(LaunchFailure.BLOCKED, "Waiting to " + action + ": " + reply.message() + cure);
    }
}
