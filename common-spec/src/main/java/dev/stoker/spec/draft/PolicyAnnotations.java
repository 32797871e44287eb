package dev.stoker.spec.draft;

import dev.stoker.spec.Policy;
import dev.stoker.spec.Priority;
import dev.stoker.spec.Subscription;
import dev.stoker.spec.document.Field;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code stoker.dev/} annotations, by which a format gets what only another has. They go before its own fields. */
public final class PolicyAnnotations {
    public static final String IDEMPOTENCY_KEY = "stoker.dev/idempotency-key";
    /** With {@code false}, a manifest does without what its operator would add by itself. */
    public static final String OPERATOR_DEFAULTS = "stoker.dev/operator-defaults";

    /** The words for {@link Policy.Restart}. */
    public static final Map<String, Policy.Restart> RESTART = Map.of(
            "Never", Policy.Restart.NEVER,
            "OnFailure", Policy.Restart.ON_FAILURE,
            "OnInfrastructureFailure", Policy.Restart.ON_INFRASTRUCTURE_FAILURE,
            "Always", Policy.Restart.ALWAYS);
    /** The words for {@link Policy.Retain}. */
    public static final Map<String, Policy.Retain> RETAIN =
            Map.of("Always", Policy.Retain.ALWAYS, "OnFailure", Policy.Retain.ON_FAILURE, "Never", Policy.Retain.NEVER);

    private static final String TIMEOUT = "stoker.dev/timeout-seconds";
    private static final String START_TIMEOUT = "stoker.dev/start-timeout-seconds";
    private static final String READY_TIMEOUT = "stoker.dev/ready-timeout-seconds";
    private static final String DISRUPTION_RETRIES = "stoker.dev/disruption-retries";
    static final String RETAIN_DRIVER = "stoker.dev/retain-driver";
    private static final List<String> ALL = List.of(
            IDEMPOTENCY_KEY,
            TIMEOUT,
            START_TIMEOUT,
            READY_TIMEOUT,
            DISRUPTION_RETRIES,
            RETAIN_DRIVER,
            OPERATOR_DEFAULTS);
    /** As a start timeout: the server's, whatever the format's own default. */
    private static final String SERVER_DEFAULT = "default";

    private PolicyAnnotations() {}

    /** Removes these annotations from the application's own, since the policy holds what they say. */
    static void removeFrom(Map<String, String> own, Field annotations) {
        ALL.forEach(own::remove);
        var unused = annotations.get(Priority.ANNOTATION).number(-Priority.MAX, Priority.MAX);
        List<String> known = Stream.concat(
                        ALL.stream(), Stream.of(Subscription.DESTINATIONS, Subscription.OCCASIONS, Priority.ANNOTATION))
                .toList();
        for (String key : own.keySet()) {
            if (key.startsWith("stoker.dev/") && !known.contains(key)) {
                annotations.get(key).unknown(known);
            }
        }
    }

    static Policy apply(Field annotations, Policy policy) {
        Policy.Deadlines given = policy.deadlines();
        Field start = annotations.get(START_TIMEOUT);
        Policy.Deadlines deadlines = given.withStartMillis(
                        SERVER_DEFAULT.equalsIgnoreCase(start.word()) ? null : seconds(start, given.startMillis()))
                .withReadyMillis(Durations.unlessZero(seconds(annotations.get(READY_TIMEOUT), given.readyMillis())))
                .withRunMillis(Durations.unlessZero(seconds(annotations.get(TIMEOUT), given.runMillis())));
        Policy.Retain retain =
                annotations.get(RETAIN_DRIVER).choice(RETAIN, policy.retention().driver());
        Field disruptions = annotations.get(DISRUPTION_RETRIES);
        if (policy.restart() == Policy.Restart.NEVER) {
            disruptions.ignored("the restart policy allows no retry at all");
        }
        return policy.withDisruptionRetries(disruptions.number(0))
                .withDeadlines(deadlines)
                .withRetention(policy.retention().withDriver(retain));
    }

    /** The annotations that turn the policy that a format's own fields gave into the one that is wanted. */
    public static Map<String, String> between(Policy given, Policy wanted) {
        Map<String, String> annotations = new LinkedHashMap<>();
        Policy.Deadlines from = given.deadlines();
        Policy.Deadlines to = wanted.deadlines();
        putSeconds(annotations, TIMEOUT, from.runMillis(), to.runMillis(), "0");
        putSeconds(annotations, START_TIMEOUT, from.startMillis(), to.startMillis(), SERVER_DEFAULT);
        putSeconds(annotations, READY_TIMEOUT, from.readyMillis(), to.readyMillis(), "0");
        if (wanted.disruptionRetries() != null) {
            annotations.put(DISRUPTION_RETRIES, wanted.disruptionRetries().toString());
        }
        if (given.retention().driver() != wanted.retention().driver()
                || (wanted.retention().whileSidecarsRun() && !given.retention().whileSidecarsRun())) {
            annotations.put(RETAIN_DRIVER, wordFor(RETAIN, wanted.retention().driver()));
        }
        return annotations;
    }

    /** The word that stands for a value in a table of choices. */
    public static <T> String wordFor(Map<String, T> words, T value) {
        return words.entrySet().stream()
                .filter(entry -> entry.getValue().equals(value))
                .findFirst()
                .orElseThrow()
                .getKey();
    }

    private static void putSeconds(
            Map<String, String> annotations, String key, @Nullable Long from, @Nullable Long to, String absent) {
        if (!Objects.equals(from, to)) {
            annotations.put(key, to == null ? absent : Long.toString(Durations.wholeSeconds(to)));
        }
    }

    private static @Nullable Long seconds(Field field, @Nullable Long otherwise) {
        Long millis = Durations.seconds(field);
        return millis == null ? otherwise : millis;
    }
}
