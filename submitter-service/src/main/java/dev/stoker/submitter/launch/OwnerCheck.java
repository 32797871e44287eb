package dev.stoker.submitter.launch;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.DriverOrder.RunDriver;
import dev.stoker.submitter.cluster.Cluster;
import dev.stoker.submitter.cluster.ObjectRef;
import dev.stoker.submitter.cluster.Reply;
import dev.stoker.submitter.driver.Owner;
import java.util.Set;

/**
 * Holds back an attempt that the application's object no longer wants. gc learns of a deleted object only through a
 * gateway, and may hear first that Kubernetes' collector has taken the driver. An older Kafka may not know that the
 * application has finished. To gc, both look like a lost pod that is to be retried.
 */
final class OwnerCheck {
    private static final Set<String> FINAL_STATES =
            Set.of("COMPLETED", "FAILED", "ResourceReleased", "TerminatedWithoutReleaseResources");

    private OwnerCheck() {}

    /** A first attempt follows no lost pod, so a submission costs no call here. */
    static void require(Cluster cluster, RunDriver order, Owner owner) throws Setback {
        if (order.id().attempt() == 1) {
            return;
        }
        ObjectRef ref = new ObjectRef(owner.apiVersion(), Owner.KIND, order.id().namespace(), owner.name());
        Reply reply = cluster.get(ref);
        if (reply.isForbidden()) {
            // The roles of an earlier release lack the right, which must not stop every retry.
            return;
        }
        if (!reply.isOk() && !reply.isNotFound()) {
            throw Setback.of("read " + ref, reply);
        }
        Metadata found = Metadata.of(reply.body());
        if (reply.isNotFound() || !found.uid().equals(owner.uid()) || found.isTerminating()) {
            throw new Setback(Setback.Kind.BLOCKED, "No driver is created: its SparkApplication object was deleted");
        }
        if (order.retry() && isFinished(reply.body().path("status"))) {
            throw new Setback(
                    Setback.Kind.BLOCKED,
                    "No driver is created: its SparkApplication object says that it has finished, so Kafka may be"
                            + " older than the cluster. Restart it to run it again");
        }
    }

    private static boolean isFinished(JsonNode status) {
        return FINAL_STATES.contains(status.at("/applicationState/state").asText())
                || FINAL_STATES.contains(
                        status.at("/currentState/currentStateSummary").asText());
    }
}
