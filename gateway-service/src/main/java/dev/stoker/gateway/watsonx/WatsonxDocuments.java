package dev.stoker.gateway.watsonx;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.PublishedSpec;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import dev.stoker.spec.Workload;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** An application in the words of IBM's APIs. What is not known is left out. */
final class WatsonxDocuments {

    /** Typed as text there, however they were sent. */
    private static final List<String> NUMBERS =
            List.of("max_retries", "min_retry_interval_in_seconds", "timeout_in_seconds");

    private static final List<String> ECHOED = List.of(
            "deploy_mode", "init_scripts", "idempotency_key", "volumes", "job_endpoint", "service_instance_id", "type");

    private final IbmApi api;

    WatsonxDocuments(IbmApi api) {
        this.api = api;
    }

    ObjectNode accepted(String id) {
        return identified(id).put("state", WatsonxState.ACCEPTED.word());
    }

    ObjectNode state(ApplicationStatus status, @Nullable PublishedSpec published) {
        ObjectNode document = identified(status.name())
                .put(
                        "state",
                        WatsonxState.of(status.state(), status.startedAt() != null)
                                .word());
        put(document, "start_time", status.startedAt());
        put(document, "finish_time", status.finishedAt());
        put(document, "end_time", status.finishedAt());
        Long runMillis =
                published == null ? null : published.spec().policy().deadlines().runMillis();
        if (runMillis != null && runMillis > 0 && status.startedAt() != null) {
            put(document, "auto_termination_time", status.startedAt().plusMillis(runMillis));
        }
        return document;
    }

    /** An entry of a list: all but the payload's {@code application_details}. */
    ObjectNode summary(ApplicationStatus status, @Nullable PublishedSpec published) {
        ObjectNode document = state(status, published);
        if (api == IbmApi.ANALYTICS_ENGINE) {
            put(document, "href", api.path(status.namespace()) + "/" + status.name());
        }
        put(document, "submission_time", status.submittedAt());
        put(document, "creation_time", status.submittedAt());
        put(document, "failed_time", status.state() == State.FAILED ? status.finishedAt() : null);
        put(document, "retry_attempt", Math.max(0, status.attempt() - 1));
        explain(document.putArray("state_details"), status);
        ApplicationStatus.Driver driver = status.driver();
        if (driver != null) {
            put(document, "spark_application_id", driver.sparkApplicationId());
            put(document, "spark_ui", driver.uiUrl());
        }
        if (api == IbmApi.WATSONX_V2
                && status.state().isFinal()
                && !status.attempts().isEmpty()) {
            Attempt last = status.attempts().get(status.attempts().size() - 1);
            put(document, "return_code", last.exitCode());
        }
        if (published != null) {
            describe(document, status, published);
        }
        return document;
    }

    ObjectNode details(ApplicationStatus status, @Nullable PublishedSpec published) {
        ObjectNode document = summary(status, published);
        if (published != null) {
            JsonNode sent = published.manifest().path("application_details");
            Workload workload = published.spec().workload();
            ObjectNode details =
                    sent instanceof ObjectNode given ? withRunningVersion(given, workload) : derived(workload);
            // Analytics Engine's model of the details has the runtime only here.
            if (api == IbmApi.ANALYTICS_ENGINE && document.has("runtime")) {
                details.set("runtime", document.get("runtime"));
            }
            document.set("application_details", details);
        }
        return document;
    }

    private ObjectNode identified(String id) {
        ObjectNode document = RecordJson.mapper().createObjectNode().put("id", id);
        return api == IbmApi.WATSONX_V2 ? document.put("application_id", id) : document;
    }

    private static void describe(ObjectNode document, ApplicationStatus status, PublishedSpec published) {
        Workload workload = published.spec().workload();
        put(document, "spark_application_name", workload.conf().getOrDefault("spark.app.name", status.name()));
        if (workload.sparkVersion() != null) {
            put(document, "spark_version", workload.sparkVersion());
            put(document.putObject("runtime"), "spark_version", workload.sparkVersion());
        }
        JsonNode payload = published.manifest();
        NUMBERS.stream()
                .filter(payload::hasNonNull)
                .forEach(field -> put(document, field, payload.get(field).asText()));
        ECHOED.stream().filter(payload::hasNonNull).forEach(field -> document.set(field, payload.get(field)));
    }

    private static void explain(ArrayNode details, ApplicationStatus status) {
        if (!status.message().isEmpty()) {
            details.addObject()
                    .put("type", status.state() == State.FAILED ? "user_error" : "info")
                    .put(
                            "code",
                            Objects.toString(status.reason(), status.state().name()))
                    .put("message", status.message());
        }
        status.warnings().forEach(warning -> details.addObject()
                .put("type", "info")
                .put("code", "Warning")
                .put("message", warning));
    }

    /** A version that was asked for is not repeated where another runs, or where nobody knows which does. */
    private static ObjectNode withRunningVersion(ObjectNode sent, Workload workload) {
        ObjectNode details = sent.deepCopy();
        for (JsonNode holder : List.of(details, details.path("runtime"))) {
            if (holder instanceof ObjectNode fields
                    && fields.has("spark_version")
                    && !fields.path("spark_version").asText().equals(workload.sparkVersion())) {
                fields.remove("spark_version");
                put(fields, "spark_version", workload.sparkVersion());
            }
        }
        return details;
    }

    /** For an application that was submitted in another format. */
    private static ObjectNode derived(Workload workload) {
        ObjectNode details = RecordJson.mapper().createObjectNode();
        put(details, "application", workload.mainFile());
        put(details, "class", workload.mainClass());
        workload.arguments().forEach(details.putArray("arguments")::add);
        workload.conf().forEach(details.putObject("conf")::put);
        return details;
    }

    private static void put(ObjectNode document, String field, @Nullable Object value) {
        if (value != null) {
            document.put(field, value.toString());
        }
    }
}
