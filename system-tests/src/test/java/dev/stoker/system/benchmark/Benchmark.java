package dev.stoker.system.benchmark;

import dev.stoker.system.harness.Cluster;
import dev.stoker.system.harness.Installation;
import java.util.List;

/** Measures the packaged services on a real control plane, and prints the figures. It judges none of them. */
public final class Benchmark {
    private static final List<String> PARTS = List.of("speed", "scale", "footprint", "soak");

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
        // In this order whatever was asked: the footprint's part brings a node, and the others need there to be none.
        for (String part : List.of("speed", "scale", "soak", "footprint")) {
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
