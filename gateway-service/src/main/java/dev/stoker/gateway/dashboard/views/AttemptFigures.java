package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.ApplicationStatus.Attempt;
import dev.stoker.events.Usage;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One row of the table of attempts.
 *
 * @param history its page on the history server
 */
public record AttemptFigures(
        int number,
        String waited,
        String ran,
        String coreHours,
        String memoryHours,
        String sparkApplicationId,
        @Nullable String history,
        @Nullable String cause) {

    static AttemptFigures of(Attempt attempt, Instant now) {
        Usage used = attempt.usage() == null ? null : attempt.usage().at(now);
        return new AttemptFigures(
                attempt.number(),
                Moment.between(
                        attempt.requestedAt(),
                        attempt.startedAt() == null ? attempt.finishedAt() : attempt.startedAt(),
                        now),
                Moment.between(attempt.startedAt(), attempt.finishedAt(), now),
                used == null ? "" : Usage.hours(used.coreHours()),
                used == null ? "" : Usage.hours(used.memoryGibHours()),
                Objects.requireNonNullElse(attempt.sparkApplicationId(), ""),
                attempt.startedAt() == null ? null : Links.external(attempt.historyUrl()),
                attempt.error() == null
                        ? null
                        : (attempt.error().uncertain() ? "Probably " : "")
                                + attempt.error().describe());
    }
}
