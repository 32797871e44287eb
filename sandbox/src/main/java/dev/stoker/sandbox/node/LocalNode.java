package dev.stoker.sandbox.node;

import com.sun.management.OperatingSystemMXBean;
import dev.stoker.sandbox.Artifacts;
import dev.stoker.sandbox.SandboxException;
import dev.stoker.sandbox.container.ContainerRuntime;
import dev.stoker.sandbox.container.PySpark;
import dev.stoker.sandbox.container.SparkImage;
import dev.stoker.sandbox.container.SparkImages;
import dev.stoker.sandbox.container.SparkRuntime;
import dev.stoker.sandbox.kubelet.KubeletServer;
import dev.stoker.sandbox.kubelet.NodeObject;
import dev.stoker.sandbox.process.Folders;
import dev.stoker.sandbox.sparkui.SparkUiRedirects;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** This machine as a Kubernetes node whose containers are JVMs. */
public final class LocalNode implements AutoCloseable {
    public static final String NAME = "stoker-sandbox";
    private static final Duration HEARTBEAT = Duration.ofSeconds(20);
    private static final Duration STOP_LIMIT = Duration.ofSeconds(10);

    private final KubernetesClient client;
    private final Path pods;
    private final PlainPaths links;
    private final Clock clock = Clock.systemUTC();
    private final NodeEventLoop loop = new NodeEventLoop();
    private final PodWorkers workers;
    private final Optional<Scheduler> scheduler;
    private final KubeletServer kubelet;
    private final SharedIndexInformer<Pod> informer;

    LocalNode(KubernetesClient client, ContainerRuntime runtime, Path folder, PlainPaths links, boolean schedule) {
        NodeApiClient api = new NodeApiClient(client);
        this.client = client;
        this.links = links;
        this.pods = Folders.createPrivate(folder.resolve("pods"));
        this.workers = new PodWorkers(
                pod -> new PodWorker(pod, pods.resolve(pod.getMetadata().getUid()), api, runtime, loop, clock));
        this.scheduler = schedule ? Optional.of(new Scheduler(api, loop, clock)) : Optional.empty();
        this.kubelet = KubeletServer.start(workers);
        this.informer = client.pods()
                .inAnyNamespace()
                .withFields(schedule ? Map.of() : Map.of("spec.nodeName", NAME))
                .runnableInformer(0);
    }

    /**
     * Registers the node and starts to run its pods.
     *
     * @param folder holds the pods' files and logs, and the volume claims
     * @param schedule whether it also binds pods, for an API that has no scheduler
     * @param redirects absent: drivers keep the Spark UI settings that they were given
     */
    public static LocalNode start(
            Artifacts artifacts,
            Path kubeconfig,
            Path folder,
            boolean schedule,
            @Nullable SparkUiRedirects redirects,
            Consumer<String> progress) {
        SparkImage found = SparkImage.of(artifacts, System.getenv("SPARK_HOME"));
        PlainPaths links = new PlainPaths();
        List<Path> projects = List.of(Path.of("").toAbsolutePath(), artifacts.root());
        SparkImages images = new SparkImages(
                new SparkImage(links.of(found.home()), links.of(found.examplesJar()), null),
                () -> PySpark.find(System.getenv(), projects)
                        .map(python -> new PySpark(links.of(python.home()), python.python())),
                artifacts.root());
        progress.accept(images.describePython());
        Path home = links.of(Folders.createPrivate(folder));
        KubernetesClient client = connect(kubeconfig);
        String server = client.getMasterUrl().toString();
        SparkRuntime runtime = new SparkRuntime(
                images,
                new NodeApiClient(client),
                home.resolve("claims"),
                kubeconfig.toAbsolutePath(),
                server,
                redirects);
        return new LocalNode(client, runtime, home, links, schedule).run();
    }

    static KubernetesClient connect(Path kubeconfig) {
        Config config = Config.fromKubeconfig(kubeconfig.toAbsolutePath().toFile());
        // The loop repeats what fails; long retries inside one call would hold up every other pod.
        config.setRequestRetryBackoffLimit(2);
        return new KubernetesClientBuilder().withConfig(config).build();
    }

    LocalNode run() {
        try {
            NodeObject.register(client, NAME, kubelet.port(), capacity());
            informer.exceptionHandler((started, fault) -> started)
                    .addEventHandler(new Handler())
                    .run();
        } catch (KubernetesClientException e) {
            release();
            throw new SandboxException(
                    "Cannot register a node at " + client.getMasterUrl() + " (" + e.getMessage()
                            + "): check that the cluster runs and that the kubeconfig is an administrator's.",
                    e);
        }
        loop.run(this::deleteLeftovers);
        loop.after(HEARTBEAT, this::heartbeat);
        return this;
    }

    /** Kills the pods' JVMs, reports them as ended by a node shutdown, and takes no more. */
    @Override
    public void close() {
        informer.close();
        workers.all().forEach(worker -> loop.run(worker::shutDown));
        loop.run(() -> NodeObject.setSchedulable(client, NAME, false));
        release();
    }

    private void release() {
        loop.stop(STOP_LIMIT);
        kubelet.close();
        client.close();
        links.close();
    }

    private void heartbeat() {
        NodeObject.heartbeat(client, NAME, clock.instant());
        loop.after(HEARTBEAT, this::heartbeat);
    }

    /** Deletes the files of pods that went while the node was down. */
    private void deleteLeftovers() {
        Set<String> live = informer.getStore().list().stream()
                .map(pod -> pod.getMetadata().getUid())
                .collect(Collectors.toSet());
        for (File folder : Objects.requireNonNullElse(pods.toFile().listFiles(), new File[0])) {
            if (!live.contains(folder.getName())) {
                Folders.delete(folder.toPath());
            }
        }
    }

    /** Cores are overcommitted, so that a driver and its executors fit on the smallest machine. */
    private static Map<String, Quantity> capacity() {
        OperatingSystemMXBean machine = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        return Map.of(
                "cpu", new Quantity(Integer.toString(Math.max(16, 2 * machine.getAvailableProcessors()))),
                "memory", new Quantity(machine.getTotalMemorySize() / 1024 + "Ki"),
                "pods", new Quantity("110"));
    }

    private final class Handler implements ResourceEventHandler<Pod> {
        @Override
        public void onAdd(Pod pod) {
            loop.run(() -> {
                scheduler.ifPresent(present -> present.update(pod));
                workers.update(pod);
            });
        }

        /** After a gap in the watch, a new pod under an old name arrives as an update. */
        @Override
        public void onUpdate(Pod before, Pod pod) {
            if (!before.getMetadata().getUid().equals(pod.getMetadata().getUid())) {
                onDelete(before, true);
            }
            onAdd(pod);
        }

        @Override
        public void onDelete(Pod pod, boolean unseen) {
            loop.run(() -> {
                scheduler.ifPresent(present -> present.remove(pod));
                workers.remove(pod);
            });
        }
    }
}
