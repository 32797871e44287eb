package dev.stoker.gateway.resources.status;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.QueuePlace;
import dev.stoker.events.Reason;
import dev.stoker.events.ResourceRef;
import dev.stoker.events.State;
import dev.stoker.gateway.resources.model.ResourceObject;
import dev.stoker.gateway.resources.model.SparkObject;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An object's whole status: its operator's fields, and beside them Stoker's own summary, which Stoker's CRDs keep. */
public final class ResourceStatus {
    /** The reason while Kafka holds no current record of the object's application. */
    public static final String UNKNOWN = "UnknownApplication";

    static final String SUMMARY = "stoker";

    /** How many of a queue's {@link QueuePlace#position positions} gc keeps current. */
    private static final int CURRENT_POSITIONS = 10;

    private static final StatusFormat KUBEFLOW = new KubeflowStatusFormat();
    private static final StatusFormat APACHE = new ApacheStatusFormat();

    private record StokerSummary(
            State state,
            @Nullable String reason,
            String message,
            long attempt,
            @Nullable Integer executors,
            @Nullable String driver,
            @Nullable List<String> warnings,
            long observedGeneration) {}

    private record QueueSummary(String name, @Nullable Integer position) {}

    private ResourceStatus() {}

    public static CurrentStatus current(SparkObject object) {
        return format(object).current(object);
    }

    /**
     * The status for the object's own application.
     *
     * @param notice something wrong that the application does not know of; may be empty
     */
    public static ObjectNode of(SparkObject object, ApplicationStatus application, String notice) {
        Reason reason = application.reason();
        ApplicationStatus.Driver driver = application.driver();
        ResourceRef owner = application.resource();
        QueuePlace place = application.queue();
        Integer position = currentPosition(application);
        String message =
                application.message() + (position == null ? "" : " It is number " + position + " in the queue.");
        String named = reason == null ? null : reason.toString();
        ObjectNode status = with(
                format(object).of(object, application.withMessage(message), notice),
                new StokerSummary(
                        application.state(),
                        StatusFormat.isQueued(application) ? "Queued" : named,
                        StatusJson.message(notice, message),
                        application.attempt(),
                        application.executors().running(),
                        driver == null ? null : driver.podName(),
                        application.warnings().isEmpty() ? null : application.warnings(),
                        owner == null ? object.generation() : Math.min(owner.generation(), object.generation())));
        if (place != null) {
            status.withObjectProperty(SUMMARY).set("queue", StatusJson.tree(new QueueSummary(place.name(), position)));
        }
        return status;
    }

    public static ObjectNode ended(SparkObject object, TerminalStatus terminal) {
        State state = terminal.succeeded() ? State.SUCCEEDED : State.FAILED;
        return with(
                format(object).ended(object, terminal),
                new StokerSummary(
                        state,
                        terminal.type().reason(),
                        StatusJson.message(terminal.message(), ""),
                        current(object).runs(),
                        null,
                        null,
                        terminal.warnings().isEmpty() ? null : terminal.warnings(),
                        object.generation()));
    }

    /** The status while an operator's driver lives on. */
    public static ObjectNode inherited(SparkObject object, String pod, boolean running, String message, Instant now) {
        return with(
                format(object).inherited(object, pod, running, now),
                summary(object, running ? State.RUNNING : State.STARTING, null, message, pod));
    }

    /** The status while Stoker's own driver lives on, and Kafka does not know of it. */
    public static ObjectNode unknown(SparkObject object, String pod, boolean running, String message, Instant now) {
        StatusFormat format = format(object);
        return with(
                format.withMessage(format.inherited(object, pod, running, now), message, now),
                summary(object, running ? State.RUNNING : State.STARTING, UNKNOWN, message, pod));
    }

    /** The object's present state, with the reason why it stands still. */
    public static ObjectNode unknown(SparkObject object, String message, Instant now) {
        ObjectNode status = format(object).withMessage(StatusJson.copyOfStatus(object), message, now);
        ObjectNode summary = status.withObjectProperty(SUMMARY);
        summary.put("state", summary.path("state").asText(State.ACCEPTED.name()))
                .put("reason", UNKNOWN)
                .put("message", message);
        return status;
    }

    public static boolean showsSuspended(SparkObject object) {
        String suspended = State.SUSPENDED.name();
        return object.status().at("/applicationState/state").asText().equals(suspended)
                || object.status().path(SUMMARY).path("state").asText().equals(suspended);
    }

    /** Whether the object has this status already. An operator's CRD prunes the summary, so it may be missing. */
    public static boolean shows(ResourceObject object, ObjectNode status) {
        return object.status()
                .equals(
                        object.status().has(SUMMARY)
                                ? status
                                : status.deepCopy().without(SUMMARY));
    }

    /** Counting the later places too would rewrite every waiting object at each admission. */
    private static @Nullable Integer currentPosition(ApplicationStatus application) {
        QueuePlace place = application.queue();
        Integer position = place == null ? null : place.position();
        return position != null && position <= CURRENT_POSITIONS && StatusFormat.isQueued(application)
                ? position
                : null;
    }

    private static StokerSummary summary(
            SparkObject object, State state, @Nullable String reason, String message, @Nullable String driver) {
        long runs = current(object).runs();
        return new StokerSummary(
                state, reason, StatusJson.message(message, ""), runs, null, driver, null, object.generation());
    }

    private static ObjectNode with(ObjectNode status, StokerSummary summary) {
        return status.set(SUMMARY, StatusJson.tree(summary));
    }

    private static StatusFormat format(SparkObject object) {
        return switch (object.group()) {
            case KUBEFLOW -> KUBEFLOW;
            case APACHE -> APACHE;
        };
    }
}
