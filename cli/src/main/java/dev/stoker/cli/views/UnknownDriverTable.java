package dev.stoker.cli.views;

import dev.stoker.cli.terminal.StyledText;
import dev.stoker.cli.terminal.Table;
import dev.stoker.events.DriverOrder.UnknownDriver;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** The driver pods of which Kafka has no record. */
public final class UnknownDriverTable {
    private UnknownDriverTable() {}

    public static List<StyledText> lines(List<UnknownDriver> drivers, TimeFormat timeFormat) {
        Table table = new Table("NAME", "ATTEMPT", "POD", "STATE", "NODE", "NOTICED");
        for (UnknownDriver driver : drivers) {
            table.add(Stream.of(
                            driver.id().key().toString(),
                            Integer.toString(driver.id().attempt()),
                            driver.podName(),
                            Objects.toString(driver.reason(), driver.startedAt() == null ? "Pending" : "Running"),
                            Objects.requireNonNullElse(driver.node(), "-"),
                            timeFormat.ago(driver.since()))
                    .map(StyledText::of)
                    .toList());
        }
        return table.drain();
    }
}
