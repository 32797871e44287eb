package dev.stoker.submitter.launch;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.AttemptId;
import dev.stoker.events.PodMarks;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.cluster.KubernetesApi;
import dev.stoker.submitter.cluster.ObjectRef;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** An object that the API server returned. */
record ApiObject(JsonNode json) {
    static ApiObject of(ApiReply reply) {
        return new ApiObject(reply.body());
    }

    /** Empty if there is none of that name. */
    static Optional<ApiObject> read(KubernetesApi cluster, ObjectRef ref) throws LaunchException {
        ApiReply reply = cluster.get(ref);
        if (reply.isNotFound()) {
            return Optional.empty();
        }
        LaunchException.requireOk("read " + ref, reply);
        return Optional.of(of(reply));
    }

    /**
     * The object that has the name for which a create failed; throws that failure if there is none. Quota is checked
     * before the name, so any refusal may hide that an earlier try succeeded.
     */
    static ApiObject holderOfName(KubernetesApi cluster, ObjectRef ref, ApiReply failure) throws LaunchException {
        ApiReply existing = failure.isVerdict() ? cluster.get(ref) : failure;
        if (!existing.isOk()) {
            throw LaunchException.of("create " + ref, existing.isVerdict() ? failure : existing);
        }
        return of(existing);
    }

    JsonNode metadata() {
        return json.path("metadata");
    }

    String name() {
        return metadata().path("name").asText();
    }

    String uid() {
        return metadata().path("uid").asText();
    }

    boolean isTerminating() {
        return metadata().hasNonNull("deletionTimestamp");
    }

    boolean isRunning() {
        return json.at("/status/phase").asText().equals("Running");
    }

    boolean hasEnded() {
        return json.at("/status/phase").asText().matches("Succeeded|Failed");
    }

    /** The first owner reference; a missing node if there is none. */
    JsonNode owner() {
        return metadata().path("ownerReferences").path(0);
    }

    /** Empty for an object that is not this installation's. */
    Optional<AttemptId> attempt(String installation) {
        Map<String, String> labels = new HashMap<>();
        metadata().path("labels").forEachEntry((key, value) -> labels.put(key, value.asText()));
        return PodMarks.attemptOf(installation, metadata().path("namespace").asText(), labels);
    }

    boolean belongsTo(String installation, AttemptId id) {
        return attempt(installation).filter(id::equals).isPresent();
    }

    /** Whether Stoker or an operator has marked it as a pod of the SparkApplication object with this name and uid. */
    boolean isOfObject(AttemptId object) {
        JsonNode labels = metadata().path("labels");
        return metadata().path("ownerReferences").findValuesAsText("uid").contains(object.uid())
                || metadata().path("annotations").path(PodMarks.OWNER).asText().equals(object.uid())
                || labels.path(PodMarks.UID).asText().equals(object.uid())
                || labels.path("sparkoperator.k8s.io/app-name").asText().equals(object.name())
                || labels.path("spark.operator/spark-app-name").asText().equals(object.name());
    }

    /** Labels can be taken off, so the uid counts too where it is known. */
    boolean isDriverOf(String installation, AttemptId id, @Nullable String podUid) {
        return uid().equals(podUid) || belongsTo(installation, id);
    }
}
