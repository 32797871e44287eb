package dev.stoker.gateway.resources;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.events.ApplicationEvent;
import dev.stoker.events.ApplicationStatus;
import dev.stoker.events.ObjectEvent;
import dev.stoker.events.ObjectStatus;
import dev.stoker.gateway.readmodel.ReadModel;
import dev.stoker.gateway.resources.model.ObjectTimes;
import dev.stoker.gateway.resources.model.ResourceObject;
import dev.stoker.gateway.resources.plan.ReconcileAction.RecordEvent;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.EventBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.net.HttpURLConnection;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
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

    private record HistoryLine(long sequence, Instant at, RecordEvent content) {}

    private final KubernetesClient client;
    private final ReadModel readModel;
    private final Instant horizon;
    private final Set<String> recorded = new HashSet<>();
    private @Nullable HistoryLine lastForwarded;

    /** @param horizon events before it are not forwarded */
    EventRecorder(KubernetesClient client, ReadModel readModel, Instant horizon) {
        this.client = client;
        this.readModel = readModel;
        this.horizon = horizon;
    }

    /** Once for each generation and reason. */
    void recordOnce(ResourceObject object, RecordEvent content, Instant at) {
        String occasion = object.generation() + "/" + content.reason();
        if (!recorded.contains(occasion)) {
            recordFor(occasion, object, content, at);
            recorded.add(occasion);
        }
    }

    void recordFor(String occasion, ResourceObject object, RecordEvent content, Instant at) {
        create(event(object, 0, occasion, content, at));
    }

    void forward(ResourceObject object, ApplicationStatus application) {
        if (!application.updatedAt().isBefore(horizon)) {
            forward(
                    object,
                    readModel.events(object.key(), ApplicationEvent.class).stream()
                            .filter(event -> event.uid().equals(application.uid()))
                            .map(event -> new HistoryLine(
                                    event.sequence(),
                                    event.at(),
                                    new RecordEvent(event.reason(), event.message(), event.warning()))));
        }
    }

    void forward(ResourceObject object, ObjectStatus stored) {
        if (!stored.updatedAt().isBefore(horizon)) {
            forward(
                    object,
                    readModel.events(object.key(), ObjectEvent.class).stream()
                            .filter(event -> event.uid().equals(stored.uid()))
                            .map(event -> new HistoryLine(
                                    event.sequence(),
                                    event.at(),
                                    new RecordEvent(event.reason(), event.message(), event.warning()))));
        }
    }

    /** Records the latest of these lines, which are oldest first, unless they were forwarded before. */
    private void forward(ResourceObject object, Stream<HistoryLine> history) {
        HistoryLine last = lastForwarded;
        List<HistoryLine> fresh = history.filter(line -> line.at().isAfter(horizon))
                .filter(line -> last == null
                        || line.sequence() > last.sequence()
                        || line.at().isAfter(last.at()))
                .toList();
        for (HistoryLine line : fresh.subList(Math.max(0, fresh.size() - MAX_FORWARDED_AT_ONCE), fresh.size())) {
            create(event(object, line.sequence(), line.at().toString(), line.content(), line.at()));
            lastForwarded = line;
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
    private static Event event(ResourceObject object, long sequence, String occasion, RecordEvent content, Instant at) {
        String name = object.key().name();
        String prefix =
                name.length() <= MAX_NAME_PREFIX ? name : object.kind().kind().toLowerCase(Locale.ROOT);
        long id = UUID.nameUUIDFromBytes((object.uid() + "/" + occasion).getBytes(UTF_8))
                .getLeastSignificantBits();
        String message = content.message();
        String time = ObjectTimes.format(at);
        return new EventBuilder()
                .withNewMetadata()
                .withNamespace(object.key().namespace())
                .withName("%s.%08x%016x".formatted(prefix, sequence, id))
                .endMetadata()
                .withNewInvolvedObject()
                .withApiVersion(object.kind().apiVersion())
                .withKind(object.kind().kind())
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
