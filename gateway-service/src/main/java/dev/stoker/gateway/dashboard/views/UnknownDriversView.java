package dev.stoker.gateway.dashboard.views;

import dev.stoker.events.DriverOrder.UnknownDriver;
import dev.stoker.events.Reason;
import dev.stoker.events.State;
import java.time.Instant;
import java.util.List;

/** The page of the driver pods of which Kafka has no record. */
public record UnknownDriversView(List<UnknownDriver> drivers, Instant now) {
    private static final int SHOWN = 200;

    public List<UnknownDriverRow> rows() {
        return drivers.stream()
                .limit(SHOWN)
                .map(driver -> new UnknownDriverRow(driver, badge(driver), new Moment(driver.since(), now)))
                .toList();
    }

    public int hidden() {
        return Math.max(0, drivers.size() - SHOWN);
    }

    private static Badge badge(UnknownDriver driver) {
        if (driver.reason() == null) {
            return Badge.of(driver.startedAt() == null ? State.STARTING : State.RUNNING);
        }
        return Badge.of(driver.reason() == Reason.COMPLETED ? State.SUCCEEDED : State.FAILED);
    }

    /** One pod. */
    public record UnknownDriverRow(UnknownDriver driver, Badge badge, Moment since) {}
}
