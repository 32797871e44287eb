package dev.stoker.gateway.resources.model;

import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/**
 * The time in a run's name: at or after {@code from}, and before {@code until}. kubeflow's operator and Stoker both name a
 * run for its schedule and a Unix time, and the number of digits tells the unit.
 */
public record NamedTime(Instant from, Instant until) {
    private static final Map<Integer, Duration> UNITS = Map.of(
            8, Duration.ofMinutes(1),
            10, Duration.ofSeconds(1),
            13, Duration.ofMillis(1),
            16, Duration.ofNanos(1000),
            19, Duration.ofNanos(1));

    /** Empty where this is not the name of one of the schedule's runs. */
    public static Optional<NamedTime> of(String schedule, String run) {
        String digits = run.startsWith(schedule + "-") ? run.substring(schedule.length() + 1) : "";
        return Optional.ofNullable(UNITS.get(digits.length()))
                .filter(unit -> digits.matches("[1-8][0-9]+"))
                .map(unit -> {
                    Instant from = Instant.EPOCH.plus(unit.multipliedBy(Long.parseLong(digits)));
                    return new NamedTime(from, from.plus(unit));
                });
    }
}
