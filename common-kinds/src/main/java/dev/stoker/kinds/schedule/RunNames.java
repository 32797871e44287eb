package dev.stoker.kinds.schedule;

import dev.stoker.spec.kubernetes.Names;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.Predicate;

/** A run is named {@code SCHEDULE-TIMESTAMP}: in Unix nanoseconds as by kubeflow, or as finely as a long name has room for. */
record RunNames(String schedule) {
    private static final int DIGITS_OF_SECONDS = 10;
    private static final int DIGITS_OF_NANOS = 19;

    static final int MAX_SCHEDULE_LENGTH = Names.LABEL_LENGTH - "-".length() - DIGITS_OF_SECONDS;

    /** The first free name from that time on. */
    String of(Instant time, Predicate<String> taken) {
        long stamp = ChronoUnit.NANOS.between(Instant.EPOCH, time) / nanosInAUnit();
        while (taken.test(schedule + "-" + stamp)) {
            stamp++;
        }
        return schedule + "-" + stamp;
    }

    Instant timeOf(String run) {
        return Instant.EPOCH.plusNanos(Long.parseLong(run.substring(schedule.length() + 1)) * nanosInAUnit());
    }

    private long nanosInAUnit() {
        long unit = 1;
        for (int digits = DIGITS_OF_NANOS;
                digits > DIGITS_OF_SECONDS && schedule.length() + 1 + digits > Names.LABEL_LENGTH;
                digits -= 3) {
            unit *= 1000;
        }
        return unit;
    }
}
