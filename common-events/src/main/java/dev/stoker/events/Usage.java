package dev.stoker.events;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The resources that pods requested, times how long they held them on a node.
 *
 * @param accruing present while pods still hold resources. The hours then count only up to its {@code since}, and
 *     {@link #at} adds the rest
 */
public record Usage(
        double coreHours, double memoryGibHours, @Nullable Accrual accruing) {
    public static final Usage NONE = new Usage(0, 0, null);

    private static final double MILLIS_PER_HOUR = 3_600_000;
    private static final double BYTES_PER_GIB = 1 << 30;

    /** What the pods have been holding, and since when. */
    public record Accrual(Instant since, ResourceRequests requests) {}

    /** The total at that time, with nothing left accruing. */
    public Usage at(Instant time) {
        if (accruing == null) {
            return this;
        }
        double hours = Math.max(0, Duration.between(accruing.since(), time).toMillis()) / MILLIS_PER_HOUR;
        return new Usage(
                coreHours + hours * accruing.requests().cpuMillis() / 1000,
                memoryGibHours + hours * accruing.requests().memoryBytes() / BYTES_PER_GIB,
                null);
    }

    /** From that time on, the pods hold these requests. A time before the last change counts as that change's. */
    public Usage holding(ResourceRequests requests, Instant time) {
        if (requests.equals(accruing == null ? ResourceRequests.NONE : accruing.requests())) {
            return this;
        }
        Instant since = accruing != null && time.isBefore(accruing.since()) ? accruing.since() : time;
        Usage total = at(since);
        return requests.equals(ResourceRequests.NONE)
                ? total
                : new Usage(total.coreHours, total.memoryGibHours, new Accrual(since, requests));
    }

    /** This one must be a total, with nothing accruing. */
    public Usage plus(Usage later) {
        return new Usage(coreHours + later.coreHours, memoryGibHours + later.memoryGibHours, later.accruing);
    }

    /** For people. It must be a total, with nothing accruing. */
    public String describe() {
        return hours(coreHours) + " core-hours, " + hours(memoryGibHours) + " GiB-hours";
    }

    /** A number of hours for people, to three digits where it is small, so that a short job is not shown as 0. */
    public static String hours(double hours) {
        BigDecimal exact = BigDecimal.valueOf(hours);
        return (hours < 100
                        ? exact.round(new MathContext(3)).setScale(5, RoundingMode.HALF_UP)
                        : exact.setScale(0, RoundingMode.HALF_UP))
                .stripTrailingZeros()
                .toPlainString();
    }
}
