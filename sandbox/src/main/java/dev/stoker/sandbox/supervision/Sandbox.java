package dev.stoker.sandbox.supervision;

import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.SandboxException;
import dev.stoker.sandbox.Service;
import dev.stoker.sandbox.kafka.KafkaBroker;
import dev.stoker.sandbox.kubernetes.EmbeddedKubernetes;
import dev.stoker.sandbox.node.LocalNode;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.sandbox.sparkui.SparkUiRedirects;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Kafka, Kubernetes, a node and the four services, stopped in the reverse order of their start. */
public final class Sandbox {
    private static final Duration START_LIMIT = Duration.ofMinutes(5);
    private static final String INGRESS_URL_FORMAT = "stoker.submitter.ingress-url-format";

    private final Artifacts artifacts;
    private final SandboxOptions options;
    private final Consumer<String> progress;
    private final Deque<Part> parts = new ArrayDeque<>();
    private final List<Supervisor> supervisors = new ArrayList<>();
    private final List<Supervisor> serviceSupervisors = new ArrayList<>();
    private volatile boolean stopping;

    @FunctionalInterface
    private interface Part {
        void stop(Duration grace) throws Exception;
    }

    public Sandbox(Artifacts artifacts, SandboxOptions options, Consumer<String> progress) {
        this.artifacts = artifacts;
        this.options = options;
        this.progress = progress;
    }

    /** Returns the gateway's address once all is ready. Call {@link #stop} also if it fails. */
    public URI start() {
        open(() -> Preflight.check(options));
        Optional<KafkaBroker> broker = options.kafka() == null ? Optional.of(startKafka()) : Optional.empty();
        String kafka = Objects.requireNonNullElseGet(
                options.kafka(), () -> broker.orElseThrow().bootstrapServers());
        Path kubeconfig = Objects.requireNonNullElseGet(options.kubeconfig(), this::startKubernetes);
        // A Stoker removes the drivers of its installation that its Kafka does not know. A name that goes with our own
        // broker's records keeps it away from those of any other Stoker on the user's cluster.
        String installation = "sandbox"
                + broker.map(own -> "-" + Integer.toHexString(own.clusterId().hashCode()))
                        .orElse("");

        boolean localNode = options.kubeconfig() == null || options.localNode();
        SparkUiRedirects redirects = localNode && !hasOwnIngress()
                ? open(() -> SparkUiRedirects.start(options.data().resolve("spark-ui.port")))
                : null;
        Map<String, String> defaults = new HashMap<>();
        defaults.put("stoker.installation", installation);
        defaults.put("stoker.auth.enabled", Boolean.toString(options.auth()));
        if (redirects != null) {
            defaults.put(INGRESS_URL_FORMAT, redirects.urlFormat());
        }

        progress.accept("Starting gateway, submitter, watcher and gc; their logs are in " + logs());
        List<ServiceProcess> services = new ArrayList<>();
        for (Service service : Service.values()) {
            services.add(startService(service, kafka, kubeconfig, defaults));
        }
        if (localNode) {
            progress.accept("Starting the local node");
            open(() -> LocalNode.start(
                    artifacts,
                    kubeconfig,
                    options.data().resolve("node"),
                    options.kubeconfig() == null,
                    redirects,
                    progress));
        }
        broker.ifPresent(own -> own.awaitReady(START_LIMIT));
        for (ServiceProcess service : services) {
            progress.accept("Waiting for " + service.name());
            service.awaitReady(START_LIMIT);
        }
        supervisors.forEach(Supervisor::watch);
        return URI.create("http://" + Ports.LOOPBACK + ":" + options.port());
    }

    /** Whether {@link #stop} was called, which makes a start that is under way fail. */
    public boolean isStopping() {
        return stopping;
    }

    /** Gives each process the grace period to end by itself. It may be called from any thread at any time. */
    public synchronized void stop(Duration grace) {
        stopping = true;
        serviceSupervisors.forEach(Supervisor::terminate);
        long deadline = System.nanoTime() + grace.toNanos();
        while (!parts.isEmpty()) {
            // The services end side by side and share one period; Kafka still gets some time after it.
            long left = Math.max(deadline - System.nanoTime(), grace.toNanos() / 4);
            try {
                parts.pop().stop(Duration.ofNanos(left));
            } catch (Exception e) {
                progress.accept("While stopping: " + e);
            }
        }
    }

    private boolean hasOwnIngress() {
        return options.settings().containsKey(INGRESS_URL_FORMAT)
                || System.getenv("STOKER_SUBMITTER_INGRESS_URL_FORMAT") != null;
    }

    private KafkaBroker startKafka() {
        progress.accept("Starting Kafka on " + Ports.LOOPBACK + ":" + options.kafkaPort());
        Path folder = options.data().resolve("kafka");
        KafkaBroker broker =
                KafkaBroker.of(artifacts, folder, options.kafkaPort(), logs().resolve("kafka.log"), Map.of());
        supervise(broker, folder.resolve("pid"));
        return broker;
    }

    private Path startKubernetes() {
        progress.accept("Starting the embedded Kubernetes API");
        return open(() -> EmbeddedKubernetes.start(options.data(), 0, artifacts.crds()))
                .kubeconfig();
    }

    private synchronized ServiceProcess startService(
            Service service, String kafka, Path kubeconfig, Map<String, String> defaults) {
        Path folder = options.data().resolve("services").resolve(service.id());
        ServiceProcess process = ServiceProcess.of(artifacts, service, folder, logs().resolve(service.id() + ".log"))
                .port(service == Service.GATEWAY ? options.port() : Ports.free())
                .replica("sandbox")
                .kafka(kafka)
                .kubeconfig(kubeconfig)
                .settings(defaults)
                .settings(options.settings())
                .build();
        serviceSupervisors.add(supervise(process, options.data().resolve("run").resolve(service.id() + ".pid")));
        return process;
    }

    private synchronized Supervisor supervise(ChildProcess process, Path pidFile) {
        checkNotStopping();
        Supervisor supervisor = new Supervisor(process, pidFile, progress);
        supervisors.add(supervisor);
        parts.push(supervisor::stop);
        supervisor.start();
        return supervisor;
    }

    private synchronized <T extends AutoCloseable> T open(Supplier<T> opener) {
        checkNotStopping();
        T part = opener.get();
        parts.push(grace -> part.close());
        return part;
    }

    private void checkNotStopping() {
        if (stopping) {
            throw new SandboxException("Stopped before it was ready.");
        }
    }

    private Path logs() {
        return options.data().resolve("logs");
    }
}
