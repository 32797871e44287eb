package dev.stoker.system.benchmark;

import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import java.util.List;

/** Measures the packaged services on a real control plane, and prints the figures. It judges none of them. */
public final class Benchmark {
    /**
     * They run in this order. The footprint's part brings a node, which those before it must not have, and the schedules
     * leave too many pods for any other part.
     */
    private static final List<String> PARTS = List.of("speed", "scale", "queues", "soak", "footprint", "schedules");

    private Benchmark() {}

    public static void main(String[] args) {
        List<String> parts = args.length == 0 ? PARTS : List.of(args);
        if (!Cluster.isReal() || !PARTS.containsAll(parts)) {
            System.err.println("Usage: system-tests/run benchmark " + PARTS);
            System.exit(2);
        }
        Report.line(
                "machine",
                "%d cores, Java %s, Kubernetes %s",
                Runtime.getRuntime().availableProcessors(),
                Runtime.version(),
                Cluster.shared().client().getKubernetesVersion().getGitVersion());
        int exitCode = 0;
        for (String part : PARTS) {
            if (parts.contains(part) && !run(part)) {
                exitCode = 1;
            }
        }
        System.exit(exitCode);
    }

    private static boolean run(String part) {
        System.out.println("\n" + part);
        try (Installation stoker = Installation.named(part).start()) {
            Bench bench = new Bench(stoker);
            switch (part) {
                case "speed" -> new Speed(bench).measure();
                case "scale" -> new Scale(bench).measure();
                case "schedules" -> new ScheduleBurst(bench).measure();
                case "queues" -> new QueueHandover(bench).measure();
                case "soak" -> new Footprint(bench).soak();
                default -> new Footprint(bench).withLivePods();
            }
            return true;
        } catch (RuntimeException | AssertionError e) {
            e.printStackTrace(System.out);
            return false;
        }
    }
}
