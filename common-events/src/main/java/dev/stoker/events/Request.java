package dev.stoker.events;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What someone wants done, on the submit topic. Each is answered by a {@link RequestAnswered}. */
public sealed interface Request extends TopicRecord {

    /** Requests for one application with the same id count once. Absent: the record's place in the topic. */
    @Nullable
    String requestId();

    /** Who asked, for the application's history. */
    @Nullable
    String user();

    /** Set when the request comes from a custom resource. */
    @Nullable
    ResourceRef resource();

    /** A request about an application that exists. */
    sealed interface Addressed extends Request {
        String namespace();

        String name();

        default ApplicationKey key() {
            return new ApplicationKey(namespace(), name());
        }
    }

    /** Whether a name that is taken by another spec is a conflict or an update. */
    enum Mode {
        @JsonProperty("create")
        CREATE,
        @JsonProperty("apply")
        APPLY
    }

    /**
     * Run this manifest.
     *
     * @param mode absent: create
     * @param manifest the manifest as an object, or its YAML or JSON text as a string
     * @param namespace for a manifest that names none
     * @param variables values for its placeholders
     * @param upload a zip, in base64, of files that it names by a bare or {@code file:} path
     */
    record SubmitRequested(
            @Nullable String requestId,
            @Nullable Mode mode,
            @Nullable String idempotencyKey,
            JsonNode manifest,
            @Nullable String namespace,
            Map<String, String> variables,
            @Nullable String user,
            @Nullable ResourceRef resource,
            @Nullable String upload)
            implements Request {
        /** A request without an upload. */
        public SubmitRequested(
                @Nullable String requestId,
                @Nullable Mode mode,
                @Nullable String idempotencyKey,
                JsonNode manifest,
                @Nullable String namespace,
                Map<String, String> variables,
                @Nullable String user,
                @Nullable ResourceRef resource) {
            this(requestId, mode, idempotencyKey, manifest, namespace, variables, user, resource, null);
        }
    }

    /**
     * Do something to an object of any kind.
     *
     * @param kind as in {@link ObjectKey}
     * @param action {@link #DELETE}, or one of the kind's own actions
     * @param parameters of that action, as in its route's query
     */
    record ActionRequested(
            @Nullable String requestId,
            String kind,
            String namespace,
            String name,
            String action,
            @Nullable String user,
            @Nullable ResourceRef resource,
            @Nullable Map<String, String> parameters)
            implements Request {
        public static final String DELETE = "delete";

        /** The parameters of a deletion that leaves the object's children, such as a schedule's runs. */
        public static final Map<String, String> ORPHAN = Map.of("cascade", "orphan");

        /** An action without parameters. */
        public ActionRequested(
                @Nullable String requestId,
                String kind,
                String namespace,
                String name,
                String action,
                @Nullable String user,
                @Nullable ResourceRef resource) {
            this(requestId, kind, namespace, name, action, user, resource, null);
        }

        public ObjectKey key() {
            return new ObjectKey(kind, namespace, name);
        }
    }

    /**
     * End the application as STOPPED; {@code force} deletes its driver without waiting for its node.
     *
     * @param uid absent: whichever application has the name
     */
    record StopRequested(
            @Nullable String requestId,
            String namespace,
            String name,
            boolean force,
            @Nullable String user,
            @Nullable ResourceRef resource,
            @Nullable String uid)
            implements Addressed {

        /** A request about whichever application has the name. */
        public StopRequested(
                @Nullable String requestId,
                String namespace,
                String name,
                boolean force,
                @Nullable String user,
                @Nullable ResourceRef resource) {
            this(requestId, namespace, name, force, user, resource, null);
        }
    }

    /** End the current attempt, if any, and start afresh. */
    record RestartRequested(
            @Nullable String requestId,
            String namespace,
            String name,
            boolean force,
            @Nullable String user,
            @Nullable ResourceRef resource)
            implements Addressed {}

    /**
     * Replace the spec with an edited copy of its redacted manifest, and start afresh. Only the gateway sends it.
     *
     * @param uid of the application that was edited
     * @param manifest its YAML or JSON text
     * @param mayReadSecrets whether {@code user} may keep hidden values that someone else submitted
     */
    record RerunRequested(
            @Nullable String requestId,
            String namespace,
            String name,
            String uid,
            String manifest,
            Map<String, String> variables,
            boolean mayReadSecrets,
            @Nullable String user,
            @Nullable ResourceRef resource)
            implements Addressed {}

    /** End the current attempt and start none until resumed. */
    record SuspendRequested(
            @Nullable String requestId,
            String namespace,
            String name,
            boolean force,
            @Nullable String user,
            @Nullable ResourceRef resource)
            implements Addressed {}

    /** Start a suspended application. */
    record ResumeRequested(
            @Nullable String requestId,
            String namespace,
            String name,
            @Nullable String user,
            @Nullable ResourceRef resource)
            implements Addressed {}

    /**
     * Kill the application and remove all of it. With a resource, only the application that this object owns.
     *
     * @param uid absent: whichever application has the name
     */
    record DeleteRequested(
            @Nullable String requestId,
            String namespace,
            String name,
            boolean force,
            @Nullable String user,
            @Nullable ResourceRef resource,
            @Nullable String uid)
            implements Addressed {

        /** A request about whichever application has the name. */
        public DeleteRequested(
                @Nullable String requestId,
                String namespace,
                String name,
                boolean force,
                @Nullable String user,
                @Nullable ResourceRef resource) {
            this(requestId, namespace, name, force, user, resource, null);
        }
    }

    /**
     * The object was deleted and its driver left behind. The application goes on without an owner, and is not retried.
     * Only the gateway sends it.
     */
    record OrphanRequested(
            @Nullable String requestId,
            String namespace,
            String name,
            @Nullable String user,
            @Nullable ResourceRef resource)
            implements Addressed {}

    /**
     * Asks what became of an object's application, and changes nothing: {@code REPEATED} if it has run and was removed,
     * {@code UNCHANGED} if it exists, else {@code NOT_FOUND}. Only the gateway sends it.
     */
    record LookupRequested(
            @Nullable String requestId,
            String namespace,
            String name,
            @Nullable String user,
            @Nullable ResourceRef resource)
            implements Addressed {}

    /**
     * Asks whether an object's restart policy calls for another run after a driver that gc did not order, and changes
     * nothing: {@code UNCHANGED} if it does, {@code CONFLICT} if it does not. Only the gateway sends it.
     *
     * @param settings kubeflow's {@code restartPolicy} or Apache's {@code restartConfig}, as written
     * @param runs how many drivers the object has had. Absent: unknown, so the question is whether it could call for one
     * @param succeeded how the last of them ended
     */
    record RestartCheckRequested(
            @Nullable String requestId,
            String namespace,
            String name,
            JsonNode settings,
            @Nullable Long runs,
            boolean succeeded,
            @Nullable String user,
            ResourceRef resource)
            implements Addressed {}

    /**
     * Delete an object's driver that belongs to no attempt on record, such as one that an operator started. The answer is
     * {@code DONE} once the removal is ordered. Only the gateway sends it.
     */
    record RemoveObjectDriverRequested(
            @Nullable String requestId,
            String namespace,
            String name,
            String podName,
            String podUid,
            @Nullable String user,
            ResourceRef resource)
            implements Addressed {}

    /** Delete the pods of this application's name that are {@link DriverOrder.UnknownDriver unknown}, running or not. */
    record RemoveUnknownDriversRequested(
            @Nullable String requestId,
            String namespace,
            String name,
            @Nullable String user,
            @Nullable ResourceRef resource)
            implements Addressed {}
}
