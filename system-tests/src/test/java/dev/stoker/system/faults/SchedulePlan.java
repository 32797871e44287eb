package dev.stoker.system.faults;

import dev.stoker.events.ApplicationKey;
import dev.stoker.events.ObjectKey;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What a schedule was asked to do, and the suite's own arithmetic of its ticks.
 *
 * @param interval a minute stands for the cron expression of every minute, and any other for {@code @every}
 * @param history its limit for successful runs, and that for failed ones
 */
record SchedulePlan(ObjectKey key, Concurrency policy, Duration interval, int history) {
    static final Duration MINUTE = Duration.ofMinutes(1);

    /** How many runs of a backfill may be active. */
    static final int PARALLEL = 2;

    private static final Pattern RUN = Pattern.compile("(.+)-(\\d{10})\\d{9}");

    enum Concurrency {
        ALLOW("Allow"),
        FORBID("Forbid"),
        REPLACE("Replace");

        final String word;

        Concurrency(String word) {
            this.word = word;
        }
    }

    boolean isCron() {
        return interval.equals(MINUTE);
    }

    String expression() {
        return isCron() ? "* * * * *" : "@every " + interval.toSeconds() + "s";
    }

    /** The first tick after the schedule's creation or a run's start. */
    Instant tickAfter(Instant time) {
        return time.truncatedTo(isCron() ? ChronoUnit.MINUTES : ChronoUnit.SECONDS)
                .plus(interval);
    }

    /** The tick in a run's name, without the nanoseconds that tell a rerun apart. Empty for any other application. */
    Optional<Instant> tickOf(ApplicationKey application) {
        Matcher name = RUN.matcher(application.name());
        return application.namespace().equals(key.namespace())
                        && name.matches()
                        && name.group(1).equals(key.name())
                ? Optional.of(Instant.ofEpochSecond(Long.parseLong(name.group(2))))
                : Optional.empty();
    }

    ApplicationKey runOf(Instant tick) {
        return new ApplicationKey(key.namespace(), key.name() + "-" + ChronoUnit.NANOS.between(Instant.EPOCH, tick));
    }
}
