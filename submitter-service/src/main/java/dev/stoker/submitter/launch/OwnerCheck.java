package dev.stoker.submitter.launch;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.submitter.cluster.ApiReply;
import dev.stoker.submitter.cluster.KubernetesApi;
import dev.stoker.submitter.cluster.ObjectRef;
import dev.stoker.submitter.driver.DriverOwner;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Holds back an attempt that the application's object no longer wants. gc learns of a deleted object only through a
 * gateway, and may hear first that Kubernetes' collector has taken the driver. An older Kafka may not know that the
 * application has finished. To gc, both look like a lost pod that is to be retried.
 */
final class OwnerCheck {
    private static final Set<String> FINAL_STATES =
            Set.of("COMPLETED", "FAILED", "ResourceReleased", "TerminatedWithoutReleaseResources");

    /** The gateway's note of the generation that gc took. */
    private static final Pattern ACCEPTED = Pattern.compile("accepted/([^/]+)/([0-9]{1,18})/.*");

    private OwnerCheck() {}

    static void require(KubernetesApi cluster, RunDriver order, DriverOwner owner) throws LaunchException {
        ObjectRef ref =
                new ObjectRef(owner.apiVersion(), DriverOwner.KIND, order.id().namespace(), owner.name());
        ApiReply reply = cluster.get(ref);
        if (reply.isForbidden()) {
            // The roles of an earlier release lack the right, which must not stop every driver.
            return;
        }
        if (!reply.isOk() && !reply.isNotFound()) {
            throw LaunchException.of("read " + ref, reply);
        }
        ApiObject found = ApiObject.of(reply);
        if (reply.isNotFound() || !found.uid().equals(owner.uid()) || found.isTerminating()) {
            throw new LaunchException(
                    LaunchFailure.BLOCKED, "No driver is created: its SparkApplication object was deleted");
        }
        if (isRepeat(order, found) && isFinished(reply.body().path("status"))) {
            throw new LaunchException(
                    LaunchFailure.BLOCKED,
                    "No driver is created: its SparkApplication object says that it has finished, so Kafka may be"
                            + " older than the cluster. Restart it to run it again");
        }
    }

    /** A restart or an edit runs a finished object again. A retry does not, nor the first attempt of a spec that has run. */
    private static boolean isRepeat(RunDriver order, ApiObject object) {
        Matcher accepted = ACCEPTED.matcher(
                object.metadata().path("annotations").path("stoker.dev/claim").asText());
        return order.retry()
                || (order.id().attempt() == 1
                        && accepted.matches()
                        && accepted.group(1).equals(object.uid())
                        && Long.parseLong(accepted.group(2))
                                >= Objects.requireNonNull(order.owner()).generation());
    }

    private static boolean isFinished(JsonNode status) {
        return FINAL_STATES.contains(status.at("/applicationState/state").asText())
                || FINAL_STATES.contains(
                        status.at("/currentState/currentStateSummary").asText());
    }
}
