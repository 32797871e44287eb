package dev.stoker.system.faults;

import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Installation;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Sets replicas' clocks wrong, against each other and against Kafka's and Kubernetes'. */
final class ClockFaults {
    private static final Duration SKEW = Duration.ofMinutes(2);
    private static final int MOST_JITTER_SECONDS = 3;

    private final Installation stoker;
    private final Clocks clocks;
    private final ProcessFaults processes;
    private final Outages outages;

    ClockFaults(Installation stoker, Clocks clocks, ProcessFaults processes, Outages outages) {
        this.stoker = stoker;
        this.clocks = clocks;
        this.processes = processes;
        this.outages = outages;
    }

    /** One replica of each service jumps back, and forward again once work has gone on. */
    void fallBehind(Random random) {
        List<ServiceProcess> victims = victims(random);
        outages.measure("four clocks set back 2 minutes", () -> shift(victims, SKEW.negated()));
        shift(victims, SKEW);
    }

    /** One replica of each service jumps forward, and once work has gone on the others do. They all stay ahead. */
    void runAhead(Random random) {
        List<ServiceProcess> victims = victims(random);
        outages.measure("four clocks set forward 2 minutes", () -> shift(victims, SKEW));
        shift(
                stoker.processes().stream()
                        .filter(other -> !victims.contains(other))
                        .toList(),
                SKEW);
    }

    /** One clock jumps by a few seconds either way, and back. */
    void jitter(Random random) {
        String place = Places.any(random);
        Duration by = Duration.ofSeconds((1L + random.nextInt(MOST_JITTER_SECONDS)) * (random.nextBoolean() ? 1 : -1));
        clocks.shift(place, by);
        Pace.pause(Pace.SPELL);
        clocks.shift(place, by.negated());
    }

    private List<ServiceProcess> victims(Random random) {
        return Stream.of(Service.values())
                .map(service -> processes.victim(service, random))
                .toList();
    }

    private void shift(List<ServiceProcess> victims, Duration by) {
        victims.forEach(victim -> clocks.shift(stoker.place(victim), by));
        Pace.pause(Clocks.LAG);
    }
}
