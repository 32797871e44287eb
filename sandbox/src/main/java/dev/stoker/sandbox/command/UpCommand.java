package dev.stoker.sandbox.command;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.SandboxException;
import dev.stoker.sandbox.supervision.Sandbox;
import dev.stoker.sandbox.supervision.SandboxOptions;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "up",
        sortOptions = false,
        description = "Run Stoker on this machine until Ctrl-C: Kafka, the four services, an embedded Kubernetes API,"
                + " and a node that runs Spark's pods as local JVMs. All of it listens on loopback only.")
final class UpCommand implements Callable<Integer> {
    private static final Duration GRACE = Duration.ofSeconds(10);

    @Option(names = "--port", paramLabel = "PORT", description = "For the API and the dashboard. Default: 8080.")
    int port = 8080;

    @Option(names = "--kafka-port", paramLabel = "PORT", description = "For the Kafka broker. Default: 9092.")
    int kafkaPort = 9092;

    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "Keeps applications, logs and the kubeconfig. Default: .stoker in Stoker's folder.")
    @Nullable
    Path data;

    @Option(names = "--kafka", paramLabel = "SERVERS", description = "Use these brokers and start none.")
    @Nullable
    String kafka;

    @Option(
            names = "--kubeconfig",
            paramLabel = "FILE",
            description = "Use this cluster, in all namespaces, and start no embedded API and no node.")
    @Nullable
    Path kubeconfig;

    @Option(names = "--local-node", description = "With --kubeconfig: join this machine to the cluster as a node.")
    boolean localNode;

    @Option(names = "--auth", description = "With --kubeconfig: ask for a token, and let the cluster's RBAC decide.")
    boolean auth;

    @Option(names = "--set", paramLabel = "KEY=VALUE", description = "A setting for the services. May be repeated.")
    Map<String, String> settings = new LinkedHashMap<>();

    @Override
    public Integer call() throws InterruptedException {
        Artifacts artifacts = Artifacts.locate();
        Path folder = Objects.requireNonNullElse(data, artifacts.root().resolve(".stoker"))
                .toAbsolutePath()
                .normalize();
        SandboxOptions options =
                new SandboxOptions(folder, port, kafkaPort, kafka, kubeconfig, localNode, auth, settings);
        Sandbox sandbox = new Sandbox(artifacts, options, System.out::println);
        Runtime.getRuntime().addShutdownHook(new Thread(() -> sandbox.stop(GRACE), "stop"));
        try {
            announce(sandbox.start(), folder);
        } catch (SandboxException e) {
            if (!sandbox.isStopping()) {
                throw e;
            }
        }
        // Only a signal ends it, through the hook.
        new CountDownLatch(1).await();
        return 0;
    }

    private void announce(URI url, Path folder) {
        String server = port == 8080 ? "" : " --server " + url;
        System.out.println("Stoker is ready at " + url);
        System.out.println("  Try:     bin/stoker submit" + server + " --follow examples/pi.yaml");
        if (kubeconfig == null) {
            System.out.println("  kubectl: export KUBECONFIG=\"" + folder.resolve("kubeconfig") + "\"");
        }
        System.out.println("  Stop:    Ctrl-C");
    }
}
