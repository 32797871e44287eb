package dev.stoker.gateway.resources;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.SparkObject;
import dev.stoker.gateway.resources.plan.ReconcileAction.RecordEvent;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.EventBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.net.HttpURLConnection;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Records the Kubernetes Events of one object. Their names are derived, so the API server refuses a duplicate. */
final class EventRecorder {
    private static final Logger LOG = Logger.getLogger(EventRecorder.class);
    private static final int MAX_MESSAGE = 1024;
    private static final int MAX_NAME_PREFIX = 63;
    private static final int MAX_FORWARDED_AT_ONCE = 20;
    private static final int TOO_MANY_REQUESTS = 429;

    private final KubernetesClient client;
    private final Set<String> recorded = new HashSet<>();
    private @Nullable ApplicationEvent lastForwarded;

    EventRecorder(KubernetesClient client) {
        this.client = client;
    }

    void recordOnce(SparkObject object, RecordEvent content, Instant at) {
        String occasion = object.generation() + "/" + content.reason();
        if (!recorded.contains(occasion)) {
            create(event(object, 0, occasion, content, at));
            recorded.add(occasion);
        }
    }

    /** Records the latest of these events, which are oldest first, unless they were forwarded before. */
    void forward(SparkObject object, Stream<ApplicationEvent> events) {
        ApplicationEvent last = lastForwarded;
        List<ApplicationEvent> fresh = events.filter(event -> last == null
                        || event.sequence() > last.sequence()
                        || event.at().isAfter(last.at()))
                .toList();
        for (ApplicationEvent event : fresh.subList(Math.max(0, fresh.size() - MAX_FORWARDED_AT_ONCE), fresh.size())) {
            RecordEvent content = new RecordEvent(event.reason(), event.message(), event.warning());
            create(event(object, event.sequence(), event.at().toString(), content, event.at()));
            lastForwarded = event;
        }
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
    private static Event event(SparkObject object, long sequence, String occasion, RecordEvent content, Instant at) {
        String name = object.key().name();
        String prefix = name.length() <= MAX_NAME_PREFIX ? name : "sparkapplication";
        long id = UUID.nameUUIDFromBytes((object.uid() + "/" + occasion).getBytes(UTF_8))
                .getLeastSignificantBits();
        String message = content.message();
        String time = at.truncatedTo(ChronoUnit.SECONDS).toString();
        return new EventBuilder()
                .withNewMetadata()
                .withNamespace(object.key().namespace())
                .withName("%s.%08x%016x".formatted(prefix, sequence, id))
                .endMetadata()
                .withNewInvolvedObject()
                .withApiVersion(object.kind().apiVersion())
                .withKind(ApiGroup.KIND)
                .withNamespace(object.key().namespace())
                .withName(name)
                .withUid(object.uid())
                .endInvolvedObject()
                .withType(content.warning() ? "Warning" : "Normal")
                .withReason(content.reason())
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
