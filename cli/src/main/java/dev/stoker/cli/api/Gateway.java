package dev.stoker.cli.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.ApplicationKey;
import dev.stoker.events.RecordJson;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The HTTP API. A write that is repeated under one request id counts once, and gets the first answer. */
public final class Gateway {
    private static final String APPLICATIONS = ObjectKind.APPLICATION.route();
    private static final String UNKNOWN_DRIVERS = "unknown-drivers";
    private static final String REQUEST_ID = "Stoker-Request-Id";

    private final Transport transport;

    public Gateway(Transport transport) {
        this.transport = transport;
    }

    public WriteOutcome submit(Submission submission, String requestId) {
        String upload = submission.upload();
        ApiRequest request = new ApiRequest(
                        submission.replace() ? "PUT" : "POST", submission.kind().route())
                .with("namespace", submission.namespace())
                .with("dryRun", submission.dryRun() ? true : null)
                .with("upload", upload == null ? null : true)
                .header(REQUEST_ID, requestId)
                .header("Idempotency-Key", submission.idempotencyKey())
                .body(
                        upload == null
                                ? submission.manifest().getBytes(UTF_8)
                                : RecordJson.write(Map.of("manifest", submission.manifest(), "upload", upload)));
        submission.variables().forEach((name, value) -> request.with("var." + name, value));
        return new WriteOutcome(submission.kind(), transport.send(request));
    }

    public WriteOutcome act(Action action, ApplicationKey key, boolean force, String requestId) {
        return act(ObjectKind.APPLICATION, action, key, force ? Map.of("force", "true") : Map.of(), requestId);
    }

    public WriteOutcome act(
            ObjectKind kind, Action action, ApplicationKey key, Map<String, String> parameters, String requestId) {
        ApiRequest request = action == Action.DELETE
                ? new ApiRequest("DELETE", kind.route(), key.namespace(), key.name())
                : below("POST", kind, key, action.verb());
        parameters.forEach(request::with);
        return new WriteOutcome(kind, transport.send(request.header(REQUEST_ID, requestId)));
    }

    public JsonNode status(ObjectKind kind, ApplicationKey key) {
        return transport.send(new ApiRequest("GET", kind.route(), key.namespace(), key.name()));
    }

    /** The run whose uid begins so. Without one: the application that exists, or else the latest that was removed. */
    public JsonNode run(ApplicationKey key, @Nullable String uid) {
        return transport.send(new ApiRequest("GET", APPLICATIONS, key.namespace(), key.name())
                .with("removed", true)
                .with("uid", uid));
    }

    public JsonNode usage(Selection selection, String by, int limit) {
        return transport.send(
                selection.narrow(new ApiRequest("GET", "usage")).with("by", by).with("limit", limit));
    }

    public JsonNode events(ObjectKind kind, ApplicationKey key) {
        return transport.send(below("GET", kind, key, "events"));
    }

    /** Up to that many {@code items}, and their {@code total}. */
    public JsonNode unknownDrivers(@Nullable String namespace, int limit) {
        return transport.send(new ApiRequest("GET", UNKNOWN_DRIVERS)
                .with("namespace", namespace)
                .with("limit", limit));
    }

    public WriteOutcome removeUnknownDriver(ApplicationKey key, String requestId) {
        return new WriteOutcome(
                ObjectKind.APPLICATION,
                transport.send(new ApiRequest("DELETE", UNKNOWN_DRIVERS, key.namespace(), key.name())
                        .header(REQUEST_ID, requestId)));
    }

    /** One page, with its {@code items} and the cursor of the {@code next}. */
    public JsonNode list(Selection selection, int limit, @Nullable String cursor) {
        return transport.send(selection
                .narrow(new ApiRequest("GET", selection.kind().route()))
                .with("limit", limit)
                .with("cursor", cursor));
    }

    /**
     * @param since the position of a list, to get only what changed after it; absent to start with all that match
     * @param notes is told when the connection is lost
     */
    public ResumingWatch watch(Selection selection, @Nullable String since, Consumer<String> notes) {
        ObjectKind kind = selection.kind();
        List<String> route = kind == ObjectKind.APPLICATION ? List.of("watch") : List.of("watch", kind.route());
        return new ResumingWatch(transport, route, selection, since, notes);
    }

    /** The same for each change of state, once; without a position, from now on. */
    public ResumingWatch transitions(Selection selection, @Nullable String since, Consumer<String> notes) {
        return new ResumingWatch(transport, List.of("transitions"), selection, since, notes);
    }

    public InputStream log(ApplicationKey key, LogQuery query) {
        return transport.open(below("GET", ObjectKind.APPLICATION, key, "logs")
                .with("follow", query.follow() ? true : null)
                .with("tail", query.tail())
                .with("executor", query.executor())
                .with("attempt", query.attempt())
                .with("uid", query.uid())
                .patient());
    }

    private static ApiRequest below(String method, ObjectKind kind, ApplicationKey key, String route) {
        return new ApiRequest(method, kind.route(), key.namespace(), key.name(), route);
    }

    /** What can be asked of an object. No kind takes all of them. */
    public enum Action {
        STOP,
        RESTART,
        SUSPEND,
        RESUME,
        DELETE,
        RUN,
        BACKFILL,
        CANCEL_BACKFILL;

        /** As its route has it. */
        public String verb() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    /** Which log, and how much of it. Absent values mean all lines, the driver and the latest run and attempt. */
    public record LogQuery(
            boolean follow,
            @Nullable Integer tail,
            @Nullable String executor,
            @Nullable Integer attempt,
            @Nullable String uid) {}
}
