package dev.stoker.submitter.launch;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.Launch;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.cluster.KubernetesApi;
import dev.stoker.submitter.cluster.ObjectRef;
import dev.stoker.submitter.driver.DriverObjects;
import java.util.List;
import java.util.Map;

/** Makes sure that an object exists and belongs to one driver pod. Repeating it is harmless. */
final class OwnedObjects {
    /** What to ask for where a cluster does not serve the current version, as before Gateway API 1.1. */
    private static final Map<String, String> OLDER_VERSIONS = Map.of(
            "HTTPRoute", "gateway.networking.k8s.io/v1beta1",
            "GRPCRoute", "gateway.networking.k8s.io/v1alpha2");

    private final KubernetesApi cluster;
    private final String installation;
    private final Launch launch;
    private final ArrayNode owner = JsonNodeFactory.instance.arrayNode();

    OwnedObjects(KubernetesApi cluster, String installation, Launch launch) {
        this.cluster = cluster;
        this.installation = installation;
        this.launch = launch;
        owner.addObject()
                .put("apiVersion", "v1")
                .put("kind", "Pod")
                .put("name", launch.podName())
                .put("uid", launch.podUid())
                .put("controller", true);
    }

    /** Returns the API server's warnings, if this call created the object. */
    List<String> ensure(ObjectNode object) throws LaunchException {
        object.withObjectProperty("metadata").set("ownerReferences", owner);
        ApiReply reply = cluster.create(object);
        String older = OLDER_VERSIONS.get(object.path("kind").asText());
        if (reply.isNotFound() && older != null) {
            reply = cluster.create(object.put("apiVersion", older));
        }
        if (reply.isOk()) {
            return reply.warnings();
        }
        ObjectRef ref = ObjectRef.of(object);
        if (reply.isNotFound()) {
            throw new LaunchException(
                    LaunchFailure.REFUSED,
                    "Cannot create " + ref + ": the cluster does not serve " + ref.kind() + " in " + ref.apiVersion()
                            + ". Install its CustomResourceDefinition (" + reply.message() + ")");
        }
        ApiObject found = ApiObject.holderOfName(cluster, ref, reply);
        if (!found.owner().path("uid").asText().equals(launch.podUid())) {
            takeOver(object, found);
        }
        return List.of();
    }

    /** The name is taken: by this attempt's PodGroup, by a former driver's leftover, or by something to leave alone. */
    private void takeOver(ObjectNode object, ApiObject found) throws LaunchException {
        ObjectRef ref = ObjectRef.of(object);
        if (found.attempt(installation).isEmpty()
                && object.at("/metadata/labels").has(DriverObjects.KUBEFLOW_NAME_LABEL)) {
            // A Service or Ingress under kubeflow's name, the operator's or the user's own, selects this driver too.
            return;
        }
        if (found.attempt(installation).isEmpty()) {
            throw new LaunchException(
                    LaunchFailure.REFUSED,
                    "Cannot create " + ref + ": one of that name exists and is not Stoker's. Rename or delete it");
        }
        if (found.owner().isMissingNode() && found.belongsTo(installation, launch.id())) {
            ObjectNode patch = JsonNodeFactory.instance.objectNode();
            patch.putObject("metadata").set("ownerReferences", owner);
            LaunchException.requireOk("adopt " + ref, cluster.patch(ref, patch));
            return;
        }
        if (isAlive(found.owner())) {
            throw new LaunchException(
                    LaunchFailure.BLOCKED,
                    "Waiting to create " + ref + ": the name is taken for pod "
                            + found.owner().path("name").asText());
        }
        ApiReply deleted = cluster.delete(ref, found.uid(), false);
        if (!deleted.isNotFound()) {
            LaunchException.requireOk("replace " + ref, deleted);
        }
        LaunchException.requireOk("create " + ref, cluster.create(object));
    }

    private boolean isAlive(JsonNode otherOwner) throws LaunchException {
        if (!otherOwner.path("kind").asText().equals("Pod")) {
            return true;
        }
        ObjectRef pod =
                ObjectRef.pod(launch.id().namespace(), otherOwner.path("name").asText());
        return ApiObject.read(cluster, pod)
                .filter(found -> found.uid().equals(otherOwner.path("uid").asText()))
                .isPresent();
    }
}
