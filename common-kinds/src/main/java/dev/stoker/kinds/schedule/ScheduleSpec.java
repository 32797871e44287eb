package dev.stoker.kinds.schedule;

import dev.stoker.engine.kind.ManifestContext;
import dev.stoker.spec.document.Field;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a ScheduledSparkApplication asks for. A stored format, which holds secret values.
 *
 * @param suspend absent: a suspension on request outlasts an apply
 * @param concurrencyPolicy {@link #ALLOW}, {@link #FORBID} or {@link #REPLACE}
 */
public record ScheduleSpec(
        Timing timing,
        @Nullable Boolean suspend,
        String concurrencyPolicy,
        int successfulRunHistoryLimit,
        int failedRunHistoryLimit,
        RunTemplate template) {

    static final String ALLOW = "Allow";
    static final String FORBID = "Forbid";
    static final String REPLACE = "Replace";

    /** Both histories and the active runs together are as many children as an object may have. */
    static final int MAX_HISTORY = 400;

    static final int MAX_ACTIVE = 200;

    static ScheduleSpec read(Field spec, ManifestContext context) {
        return new ScheduleSpec(
                Timing.read(
                        spec.get(
                                "schedule",
                                "When to run: a cron expression, a word such as @daily, or @every with a duration."),
                        spec.get("timeZone", "The IANA zone that the schedule is read in. Default: UTC.")),
                spec.get("suspend", "While true, no tick starts a run.").flag(),
                Objects.requireNonNullElse(
                        spec.get(
                                        "concurrencyPolicy",
                                        "What a tick does while an earlier run is active. Default: Allow.")
                                .oneOf(List.of(ALLOW, FORBID, REPLACE)),
                        ALLOW),
                historyLimit(spec.get("successfulRunHistoryLimit", "How many successful runs are kept. Default: 1.")),
                historyLimit(spec.get("failedRunHistoryLimit", "How many failed runs are kept. Default: 1.")),
                RunTemplate.read(
                        spec.get(
                                "template",
                                "The spec of each run's SparkApplication. ${STOKER_SCHEDULED_TIME} in it becomes the tick's time."),
                        context));
    }

    /** How many runs may be active at a time. */
    int mostActive() {
        return concurrencyPolicy.equals(ALLOW) ? MAX_ACTIVE : 1;
    }

    /** kubeflow takes any number, so a larger one is no fault. */
    private static int historyLimit(Field field) {
        long limit = Objects.requireNonNullElse(field.number(0), 1L);
        if (limit > MAX_HISTORY) {
            field.warn("Stoker keeps at most " + MAX_HISTORY
                    + " such runs. Older ones are among the removed applications");
        }
        return (int) Math.min(limit, MAX_HISTORY);
    }
}
