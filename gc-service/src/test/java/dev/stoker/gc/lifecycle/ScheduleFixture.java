package dev.stoker.gc.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.events.DriverOrder;
import dev.stoker.events.Reason;
import dev.stoker.events.RequestAnswered;
import dev.stoker.events.ScheduleStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A schedule named {@code s} in a {@link Simulation}, whose clock starts at 2030-01-01T00:00:00Z. */
abstract class ScheduleFixture {
    static final String FORBID = "concurrencyPolicy: Forbid";

    final Simulation gc = new Simulation();

    void hourly(String spec) {
        assertThat(gc.apply(TeamManifests.schedule("s", "@hourly", "", spec)).faults())
                .isEmpty();
    }

    void hours(int hours) {
        gc.pass(Duration.ofHours(hours));
    }

    void endAll(Reason reason) {
        List.copyOf(gc.drivers.keySet()).forEach(name -> gc.end(name, reason));
    }

    RequestAnswered act(String action) {
        return gc.act(ScheduleStatus.KIND, "s", action, null);
    }

    RequestAnswered backfill(String parameters) {
        Map<String, String> parsed = new HashMap<>();
        Stream.of(parameters.split(" ")).map(pair -> pair.split("=")).forEach(pair -> parsed.put(pair[0], pair[1]));
        return gc.act(ScheduleStatus.KIND, "s", "backfill", parsed);
    }

    ScheduleStatus status() {
        return gc.schedule("s");
    }

    /** The ticks that drivers were given, in order. */
    List<Instant> ticks() {
        return gc.all(DriverOrder.RunDriver.class).stream()
                .filter(order -> !order.running())
                .map(order -> Instant.parse(order.workload().arguments().get(0)))
                .toList();
    }

    static Instant at(String time) {
        return Instant.parse("2030-01-01T" + time + ":00Z");
    }
}
