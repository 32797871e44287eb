package dev.stoker.system.faults;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Waits;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Rolls services to another build as their Deployments do: a new replica starts, and once it is ready an old one ends. */
final class Rollout {
    /** The steps of docs/upgrades.md. The services of one step roll side by side. */
    static final List<List<Service>> ORDER =
            List.of(List.of(Service.SUBMITTER, Service.WATCHER), List.of(Service.GC), List.of(Service.GATEWAY));

    /** What Kubernetes allows between SIGTERM and SIGKILL. */
    static final Duration GRACE = Duration.ofSeconds(30);

    /** For tests that start dozens of JVMs, in each of which verifying the classes is a good part of the start. */
    static final List<String> QUICKER_START = Stream.concat(
                    ChildProcess.QUICK_START.stream(),
                    Stream.of("-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote"))
            .toList();

    private Rollout() {}

    static void roll(Installation stoker, List<Service> step, Artifacts build) {
        Pace.together(step, service -> {
            for (ServiceProcess old : stoker.processes(service)) {
                stoker.replace(old, build, Map.of()).awaitReady(Waits.START_LIMIT);
                old.stop(GRACE);
            }
        });
    }
}
