package dev.stoker.gateway.resources.plan;

import dev.stoker.gateway.resources.model.ApiGroup;
import dev.stoker.gateway.resources.model.NamedTime;
import dev.stoker.gateway.resources.model.OperatorRun;
import dev.stoker.gateway.resources.model.ScheduleObject;
import dev.stoker.gateway.resources.model.ScheduleProgress;
import io.fabric8.kubernetes.api.model.Pod;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a schedule stands that gc does not have, and that an operator has run, or Stoker before its Kafka was lost.
 *
 * <p>Both write the status after they have started a run, so a run's object or driver may prove a tick that the status
 * still shows as due. gc cannot apply a concurrency policy to a run that it did not start, so under Forbid and Replace the
 * schedule is held back while one is active. No tick is lost by that: {@code nextRun} stays, and gc runs it at once if it is past.
 *
 * @param waitsFor the active run for which the schedule is held back
 * @param replaced the operator's run that is to be deleted now. A driver that Kafka has forgotten never is
 */
public record ScheduleTakeover(
        ScheduleProgress progress,
        @Nullable String waitsFor,
        @Nullable OperatorRun replaced) {
    private static final Duration CLOCK_SKEW = Duration.ofMinutes(1);

    /**
     * @param labelled the operator's objects with the schedule's label
     * @param drivers the driver pods with that label, whoever made them
     * @param tickAfter the schedule's first tick after a time
     */
    public static ScheduleTakeover of(
            ScheduleObject schedule,
            List<OperatorRun> labelled,
            List<Pod> drivers,
            UnaryOperator<Instant> tickAfter,
            Instant now) {
        List<OperatorRun> runs = labelled.stream()
                .filter(run -> run.belongsTo(schedule))
                .sorted(OperatorRun.NEWEST_FIRST)
                .toList();
        List<String> withObject = runs.stream().map(OperatorRun::name).toList();
        ScheduleProgress progress = progress(
                schedule,
                Stream.concat(withObject.stream(), drivers.stream().map(ScheduleTakeover::runOf)),
                tickAfter,
                now);
        if (!schedule.forbidsOverlap() && !schedule.replacesRuns()) {
            return new ScheduleTakeover(progress, null, null);
        }
        // As under the operator, only the newest object counts.
        if (!runs.isEmpty() && !runs.get(0).ended()) {
            Instant next = progress.nextRun();
            boolean due = next != null && !next.isAfter(now) && !schedule.suspended();
            return new ScheduleTakeover(
                    progress, runs.get(0).name(), due && schedule.replacesRuns() ? runs.get(0) : null);
        }
        Optional<String> withoutObject = drivers.stream()
                .filter(pod -> !FoundDriver.hasEnded(pod))
                .map(ScheduleTakeover::runOf)
                .filter(run -> !withObject.contains(run)
                        && NamedTime.of(schedule.key().name(), run).isPresent())
                .max(Comparator.naturalOrder());
        return new ScheduleTakeover(progress, withoutObject.orElse(null), null);
    }

    private static ScheduleProgress progress(
            ScheduleObject schedule, Stream<String> runs, UnaryOperator<Instant> tickAfter, Instant now) {
        ScheduleProgress shown = schedule.progress();
        Instant lastRun = shown.lastRun();
        Instant due =
                shown.nextRun() != null ? shown.nextRun() : tickAfter.apply(Objects.requireNonNullElse(lastRun, now));
        return runs.filter(run -> !run.equals(shown.lastRunName()))
                .flatMap(run -> NamedTime.of(schedule.key().name(), run)
                        .filter(time -> isUnrecorded(time, due, lastRun, now))
                        .map(time -> time.from().isBefore(due) ? due : time.from())
                        .map(at -> new ScheduleProgress(tickAfter.apply(at), at, run))
                        .stream())
                .max(Comparator.comparing(progress -> Objects.requireNonNull(progress.lastRun())))
                .orElseGet(() -> new ScheduleProgress(due, lastRun, shown.lastRunName()));
    }

    /** A user may have set {@code nextRun} to long ago, so the run must also be later than the last on record. */
    private static boolean isUnrecorded(NamedTime time, Instant due, @Nullable Instant lastRun, Instant now) {
        return time.until().isAfter(due)
                && (lastRun == null || time.from().isAfter(lastRun))
                && time.from().isBefore(now.plus(CLOCK_SKEW));
    }

    private static String runOf(Pod driver) {
        return driver.getMetadata().getLabels().getOrDefault(ApiGroup.KUBEFLOW.podLabel(), "");
    }
}
