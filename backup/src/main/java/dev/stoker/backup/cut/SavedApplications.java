package dev.stoker.backup.cut;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.backup.topics.StoreKeys;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.events.AttemptId;
import dev.stoker.events.RecordJson;
import dev.stoker.events.State;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The little that the later steps must know of the applications that were copied. */
final class SavedApplications {
    private static final Set<StateTopic> KEYED_BY_APPLICATION = EnumSet.of(
            StateTopic.APPLICATION_STORE,
            StateTopic.SPEC_STORE,
            StateTopic.STATUS,
            StateTopic.SPECS,
            StateTopic.DRIVERS);

    private final Map<String, Application> applications = new HashMap<>();
    private boolean anyTimer;

    /**
     * An application's current or last attempt, from gc's stored JSON.
     *
     * @param order what gc wants of its driver, such as {@code RUN}
     * @param launched whether its pod was reported as complete or as started
     * @param blocked whether the submitter has said that it cannot create the pod
     */
    record Attempt(
            AttemptId id,
            String order,
            String podName,
            @Nullable String podUid,
            boolean launched,
            boolean blocked) {}

    private static final class Application {
        final Set<StateTopic> topics = EnumSet.noneOf(StateTopic.class);

        @Nullable
        Attempt attempt;

        @Nullable
        State state;

        boolean wantsTimer;
    }

    void accept(Entry entry) {
        String key = entry.key();
        anyTimer |= entry.topic() == StateTopic.TIMER_STORE;
        if (key == null || !KEYED_BY_APPLICATION.contains(entry.topic()) || StoreKeys.isOfScheduleOrQueue(key)) {
            return;
        }
        Application application = applications.computeIfAbsent(key, absent -> new Application());
        if (entry.value() == null) {
            application.topics.remove(entry.topic());
        } else {
            application.topics.add(entry.topic());
        }
        if (entry.topic() == StateTopic.APPLICATION_STORE) {
            JsonNode stored = json(entry.value());
            application.attempt = attempt(stored.path("run"));
            application.wantsTimer = stored.hasNonNull("wakeAt");
        } else if (entry.topic() == StateTopic.STATUS) {
            String state = json(entry.value()).path("state").asText();
            application.state = Arrays.stream(State.values())
                    .filter(known -> known.name().equals(state))
                    .findAny()
                    .orElse(null);
        }
    }

    /** A topic that was deleted and made anew looks healthy by itself, and a restore would make the loss final. */
    void requireWhole(String prefix) {
        applications.forEach((key, application) -> {
            if (application.state == null && !application.topics.contains(StateTopic.APPLICATION_STORE)) {
                return;
            }
            boolean ordered =
                    application.attempt != null && !application.attempt.order().equals("REMOVED");
            for (StateTopic topic : KEYED_BY_APPLICATION) {
                if (!application.topics.contains(topic) && (ordered || topic != StateTopic.DRIVERS)) {
                    throw incomplete(topic, prefix, key);
                }
            }
            if (application.wantsTimer && !anyTimer) {
                throw incomplete(StateTopic.TIMER_STORE, prefix, key);
            }
        });
    }

    /** The attempts whose drivers should exist. */
    List<Attempt> orderedAttempts() {
        return applications.values().stream()
                .flatMap(application -> Optional.ofNullable(application.attempt).stream())
                .filter(attempt -> attempt.order().equals("RUN"))
                .toList();
    }

    /** The key of the application whose current attempt a report is about. */
    Optional<String> subjectOf(byte @Nullable [] report) {
        AttemptId id = attemptId(json(report).path("id"));
        return Optional.ofNullable(applications.get(id.key().toString()))
                .filter(application ->
                        application.attempt != null && application.attempt.id().equals(id))
                .map(application -> id.key().toString());
    }

    Map<State, Integer> byState() {
        Map<State, Integer> counts = new EnumMap<>(State.class);
        for (Application application : applications.values()) {
            if (application.state != null) {
                counts.merge(application.state, 1, Integer::sum);
            }
        }
        return counts;
    }

    static CommandException incomplete(StateTopic topic, String prefix, String key) {
        boolean rebuilt = topic != StateTopic.APPLICATION_STORE && topic != StateTopic.SPEC_STORE;
        return new CommandException(
                Exit.REFUSED,
                "The topic " + topic.named(prefix) + " has lost records: it lacks " + key
                        + ", which other topics hold. "
                        + (rebuilt
                                ? "Let gc write them again, and then repeat the backup."
                                : "It cannot be rebuilt, so keep your earlier backup."));
    }

    private static @Nullable Attempt attempt(JsonNode run) {
        if (!run.isObject()) {
            return null;
        }
        JsonNode pod = run.path("pod");
        return new Attempt(
                attemptId(run.path("id")),
                run.path("order").asText(),
                run.path("podName").asText(),
                pod.path("uid").textValue(),
                pod.hasNonNull("made") || pod.path("seen").hasNonNull("startedAt"),
                run.hasNonNull("blocked"));
    }

    private static AttemptId attemptId(JsonNode id) {
        return new AttemptId(
                id.path("namespace").asText(),
                id.path("name").asText(),
                id.path("uid").asText(),
                id.path("attempt").asInt());
    }

    static JsonNode json(byte @Nullable [] value) {
        try {
            return value == null
                    ? MissingNode.getInstance()
                    : RecordJson.mapper().readTree(value);
        } catch (IOException notJson) {
            return MissingNode.getInstance();
        }
    }
}
