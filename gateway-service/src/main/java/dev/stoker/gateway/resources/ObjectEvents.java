package dev.stoker.gateway.resources;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.plan.Step;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.EventBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.net.HttpURLConnection;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.UUID;
import org.jboss.logging.Logger;

/** Writes the Kubernetes Events of an object. Their names are derived, so a new leader tells nothing twice. */
final class ObjectEvents {
    private static final Logger LOG = Logger.getLogger(ObjectEvents.class);
    private static final int MAX_MESSAGE = 1024;
    private static final int MAX_NAME_PREFIX = 63;
    private static final int TOO_MANY_REQUESTS = 429;

    private final KubernetesClient client;

    ObjectEvents(KubernetesClient client) {
        this.client = client;
    }

    /** The bridge tells of each occasion once. */
    static String occasion(SparkObject object, Step.Tell tell) {
        return object.generation() + "/" + tell.reason();
    }

    void tell(SparkObject object, Step.Tell tell, Instant at) {
        create(event(object, 0, occasion(object, tell), tell, at));
    }

    void tell(SparkObject object, ApplicationEvent event) {
        Step.Tell tell = new Step.Tell(event.reason(), event.message(), event.warning());
        create(event(object, event.sequence(), event.at().toString(), tell, event.at()));
    }

    /** An Event that is refused, as by a quota on Events, is given up: the status must not wait for it. */
    private void create(Event event) {
        try {
            client.resource(event).create();
        } catch (KubernetesClientException e) {
            int code = e.getCode();
            if (code < HttpURLConnection.HTTP_BAD_REQUEST
                    || code >= HttpURLConnection.HTTP_INTERNAL_ERROR
                    || code == TOO_MANY_REQUESTS) {
                throw e;
            }
            if (code != HttpURLConnection.HTTP_CONFLICT) {
                LOG.warnf("The Event %s was refused (%s)", event.getReason(), ApiCalls.describe(e));
            }
        }
    }

    /** The sequence is in the name because kubectl shows the Events of one second in the order of their names. */
    private static Event event(SparkObject object, long sequence, String occasion, Step.Tell tell, Instant at) {
        String name = object.key().name();
        String prefix = name.length() <= MAX_NAME_PREFIX ? name : "sparkapplication";
        long id = UUID.nameUUIDFromBytes((object.uid() + "/" + occasion).getBytes(UTF_8))
                .getLeastSignificantBits();
        String message = tell.message();
        String time = at.truncatedTo(ChronoUnit.SECONDS).toString();
        return new EventBuilder()
                .withNewMetadata()
                .withNamespace(object.key().namespace())
                .withName("%s.%08x%016x".formatted(prefix, sequence, id))
                .endMetadata()
                .withNewInvolvedObject()
                .withApiVersion(object.group().apiVersion())
                .withKind(ApiGroup.KIND)
                .withNamespace(object.key().namespace())
                .withName(name)
                .withUid(object.uid())
                .endInvolvedObject()
                .withType(tell.warning() ? "Warning" : "Normal")
                .withReason(tell.reason())
                .withMessage(
                        message.codePointCount(0, message.length()) <= MAX_MESSAGE
                                ? message
                                : message.substring(0, message.offsetByCodePoints(0, MAX_MESSAGE - 1)) + "…")
                .withNewSource()
                .withComponent("stoker")
                .endSource()
                .withFirstTimestamp(time)
                .withLastTimestamp(time)
                .withCount(1)
                .build();
    }
}
