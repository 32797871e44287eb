package dev.stoker.submitter.launch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder.InspectDriver;
import dev.stoker.events.DriverReport.DriverInspected;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.cluster.KubernetesApi;
import dev.stoker.submitter.cluster.ObjectRef;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a driver pod for gc, before a deadline ends its attempt. It tries once, since gc asks again. */
public final class Inspector {
    private final KubernetesApi cluster;
    private final ReportPublisher reports;
    private final String installation;

    public Inspector(KubernetesApi cluster, ReportPublisher reports, String installation) {
        this.cluster = cluster;
        this.reports = reports;
        this.installation = installation;
    }

    void inspect(InspectDriver order) throws LaunchException {
        DriverInspected report = look(order);
        LaunchException.await(reports.send(at -> report));
    }

    private DriverInspected look(InspectDriver order) {
        AttemptId id = order.id();
        ApiReply reply = cluster.get(ObjectRef.pod(id.namespace(), order.podName()));
        if (!reply.isOk()) {
            return withoutPod(order, reply.isNotFound() ? null : reply);
        }
        ApiObject pod = ApiObject.of(reply);
        if (!pod.isDriverOf(installation, id, order.podUid())) {
            return withoutPod(order, null);
        }
        ApiReply executors = cluster.listPods(id.namespace(), Remover.executorLabels(installation, id));
        if (!executors.isOk()) {
            return withoutPod(order, executors);
        }
        JsonNode status = pod.json().path("status");
        JsonNode spark = find(status.path("containerStatuses"), "name", order.container())
                .path("state");
        JsonNode ready = find(status.path("conditions"), "type", "Ready");
        Stream<ApiObject> executorPods =
                executors.body().path("items").valueStream().map(ApiObject::new);
        return new DriverInspected(
                id,
                reports.now(),
                order.askedAt(),
                null,
                pod.uid(),
                spark.has("running") ? startOf(spark.path("running")) : null,
                ready.path("status").asText().equals("True"),
                spark.has("terminated") || pod.hasEnded(),
                (int) executorPods.filter(ApiObject::isRunning).count());
    }

    private DriverInspected withoutPod(InspectDriver order, @Nullable ApiReply failure) {
        String trouble = failure == null ? null : ReportPublisher.shortened("It cannot be read: " + failure.message());
        return new DriverInspected(order.id(), reports.now(), order.askedAt(), trouble, null, null, false, false, 0);
    }

    private Instant startOf(JsonNode running) {
        try {
            return Instant.parse(running.path("startedAt").asText());
        } catch (DateTimeParseException absent) {
            return reports.now();
        }
    }

    private static JsonNode find(JsonNode list, String field, String value) {
        return list.valueStream()
                .filter(item -> item.path(field).asText().equals(value))
                .findFirst()
                .orElse(MissingNode.getInstance());
    }
}
