package dev.stoker.system.harness;

import dev.stoker.sandbox.kubelet.ContainerLog;
import dev.stoker.sandbox.kubelet.KubeletServer;
import dev.stoker.sandbox.kubelet.NodeObject;
import dev.stoker.sandbox.process.LogTail;
import io.fabric8.kubernetes.api.model.BindingBuilder;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Quantity;
import io.fabric8.kubernetes.api.model.Volume;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * A node that runs nothing, so that hundreds of pods fit on one machine. It reports what each pod's {@link Script} or
 * the test says. Like a kubelet it starts a pod only once its ConfigMaps and Secrets exist, serves logs, and ends a
 * deleted pod with exit code 143. On the embedded API, which has no scheduler, it also binds pods.
 */
public final class ScriptedNode implements AutoCloseable {
    /** Label and taint of a node that only takes the pods that ask for it. */
    public static final String DEDICATED = "test.stoker.dev/node";

    private static final int KILLED = 143;
    private static final int TAIL_BYTES = 2048;

    private final KubernetesClient client;
    private final String name;
    private final boolean dedicated;
    private final Path logs;
    private final KubeletServer kubelet;
    private final SharedIndexInformer<Pod> informer;
    private final ScheduledExecutorService workers = Executors.newScheduledThreadPool(4, work -> {
        Thread thread = new Thread(work, "scripted-node");
        thread.setDaemon(true);
        return thread;
    });
    private final Set<String> begun = ConcurrentHashMap.newKeySet();
    private final Set<String> held = ConcurrentHashMap.newKeySet();

    private ScriptedNode(KubernetesClient client, String name, int cores, boolean dedicated) {
        this.client = client;
        this.name = name;
        this.dedicated = dedicated;
        this.logs = Scratch.folder(name);
        this.kubelet = KubeletServer.start((namespace, pod, container) -> cached(namespace, pod)
                .filter(found -> Files.exists(logOf(found)))
                .map(found -> new ContainerLog(logOf(found), () -> cached(namespace, pod)
                        .filter(now -> uid(now).equals(uid(found)) && !PodStatuses.hasEnded(now))
                        .isPresent())));
        NodeObject.register(
                client,
                name,
                kubelet.port(),
                Map.of(
                        "cpu",
                        new Quantity("" + cores),
                        "memory",
                        new Quantity("100Ti"),
                        "pods",
                        new Quantity("100000")));
        if (dedicated) {
            client.nodes().withName(name).edit(node -> node.edit()
                    .editMetadata()
                    .addToLabels(DEDICATED, name)
                    .endMetadata()
                    .editOrNewSpec()
                    .addNewTaint()
                    .withKey(DEDICATED)
                    .withValue(name)
                    .withEffect("NoSchedule")
                    .endTaint()
                    .endSpec()
                    .build());
        }
        this.informer = client.pods().inAnyNamespace().runnableInformer(0).exceptionHandler((started, failure) -> true);
        informer.addEventHandler(new ResourceEventHandler<>() {
            @Override
            public void onAdd(Pod pod) {
                tend(pod);
            }

            @Override
            public void onUpdate(Pod before, Pod pod) {
                tend(pod);
            }

            @Override
            public void onDelete(Pod pod, boolean unseen) {}
        });
        informer.run();
    }

    static ScriptedNode general(KubernetesClient client) {
        return new ScriptedNode(client, "scripted", 100_000, false);
    }

    /** A small node for the pods of {@link Manifest#onNode}, which then compete for it. */
    public static ScriptedNode dedicated(Cluster cluster, String name, int cores) {
        return new ScriptedNode(cluster.client(), name, cores, true);
    }

    public String name() {
        return name;
    }

    /** While cordoned it gets no new pod from a real scheduler, so that they go to another node. */
    public void cordon(boolean cordoned) {
        NodeObject.setSchedulable(client, name, !cordoned);
    }

    /** Changes the pod's status, as with {@link PodStatuses}; does nothing where that pod is gone. */
    public void report(Pod pod, Consumer<Pod> change) {
        PodStatuses.report(client, pod, change);
    }

    public void start(Pod pod) {
        log(pod, "Started " + pod.getMetadata().getName());
        report(pod, now -> {
            if (!PodStatuses.hasEnded(now) && !"Running".equals(now.getStatus().getPhase())) {
                PodStatuses.running(now);
            }
        });
    }

    /** Ends all containers that still run. After a failure, the log's tail is their termination message. */
    public void exit(Pod pod, int exitCode) {
        log(pod, "Exit code " + exitCode);
        String tail = exitCode == 0 ? null : LogTail.read(logOf(pod), 80, TAIL_BYTES);
        report(pod, now -> now.getSpec()
                .getContainers()
                .forEach(container -> PodStatuses.terminated(
                        now, container.getName(), exitCode, exitCode == 0 ? "Completed" : "Error", tail)));
    }

    /** Adds a line to the pod's log. */
    public void log(Pod pod, String line) {
        try {
            Files.writeString(logOf(pod), line + "\n", StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Once deleted, the pod stays terminating until it is released, as on a dead node. */
    public void hold(Pod pod) {
        held.add(uid(pod));
    }

    public void release(Pod pod) {
        held.remove(uid(pod));
        cached(pod.getMetadata().getNamespace(), pod.getMetadata().getName()).ifPresent(this::tend);
    }

    @Override
    public void close() {
        informer.close();
        workers.shutdownNow();
        client.nodes().withName(name).delete();
        kubelet.close();
    }

    private void tend(Pod pod) {
        String node = pod.getSpec().getNodeName();
        boolean deleted = pod.getMetadata().getDeletionTimestamp() != null;
        if (node == null) {
            Map<String, String> mine = dedicated ? Map.of(DEDICATED, name) : Map.of();
            if (!Cluster.isReal() && !deleted && pod.getSpec().getNodeSelector().equals(mine)) {
                once(pod, "bind", () -> bind(pod));
            }
        } else if (node.equals(name) && deleted) {
            if (!held.contains(uid(pod))) {
                once(pod, "remove", () -> remove(pod));
            }
        } else if (node.equals(name)
                && !PodStatuses.hasEnded(pod)
                && Script.of(pod).starts()) {
            once(pod, "run", () -> run(pod, 0));
        }
    }

    private void bind(Pod pod) {
        client.raw(
                path(pod) + "/binding",
                "POST",
                new BindingBuilder()
                        .withNewMetadata()
                        .withName(pod.getMetadata().getName())
                        .endMetadata()
                        .withNewTarget()
                        .withKind("Node")
                        .withName(name)
                        .endTarget()
                        .build());
    }

    private void run(Pod pod, int tries) {
        if (cached(pod.getMetadata().getNamespace(), pod.getMetadata().getName())
                .filter(now -> uid(now).equals(uid(pod)) && now.getMetadata().getDeletionTimestamp() == null)
                .isEmpty()) {
            return;
        }
        Optional<String> missing = missingVolume(pod);
        if (missing.isPresent()) {
            if (tries == 5) {
                String message = "MountVolume.SetUp failed for volume " + missing.get() + " not found";
                new StandIns(client).warn(pod, "FailedMount", message);
            }
            later(Math.min(1000, 50L * (tries + 1)), () -> run(pod, tries + 1));
            return;
        }
        start(pod);
        Script script = Script.of(pod);
        script.exitCode().ifPresent(code -> later(script.millis(), () -> exit(pod, code)));
    }

    private Optional<String> missingVolume(Pod pod) {
        String namespace = pod.getMetadata().getNamespace();
        for (Volume volume : pod.getSpec().getVolumes()) {
            var map = volume.getConfigMap();
            if (map != null
                    && client.configMaps()
                                    .inNamespace(namespace)
                                    .withName(map.getName())
                                    .get()
                            == null) {
                return Optional.of("\"%s\" : configmap \"%s\"".formatted(volume.getName(), map.getName()));
            }
            var secret = volume.getSecret();
            if (secret != null
                    && client.secrets()
                                    .inNamespace(namespace)
                                    .withName(secret.getSecretName())
                                    .get()
                            == null) {
                return Optional.of("\"%s\" : secret \"%s\"".formatted(volume.getName(), secret.getSecretName()));
            }
        }
        return Optional.empty();
    }

    private void remove(Pod pod) {
        if ("Running".equals(pod.getStatus().getPhase())) {
            exit(pod, KILLED);
        }
        // By uid: the next attempt's pod has the same name.
        client.raw(path(pod), "DELETE", Map.of("gracePeriodSeconds", 0, "preconditions", Map.of("uid", uid(pod))));
    }

    private void once(Pod pod, String step, Runnable work) {
        if (begun.add(uid(pod) + step)) {
            later(0, work);
        }
    }

    private void later(long millis, Runnable work) {
        var unused = workers.schedule(
                () -> {
                    try {
                        work.run();
                    } catch (RuntimeException e) {
                        if (!(e instanceof KubernetesClientException refusal && PodStatuses.isRace(refusal))) {
                            System.err.println("The scripted node " + name + " tries again after " + e);
                            later(1000, work);
                        }
                    }
                },
                millis,
                TimeUnit.MILLISECONDS);
    }

    private Optional<Pod> cached(String namespace, String pod) {
        return Optional.ofNullable(informer.getStore().getByKey(namespace + "/" + pod));
    }

    private Path logOf(Pod pod) {
        return logs.resolve(uid(pod) + ".log");
    }

    private static String path(Pod pod) {
        return "/api/v1/namespaces/" + pod.getMetadata().getNamespace() + "/pods/"
                + pod.getMetadata().getName();
    }

    private static String uid(Pod pod) {
        return pod.getMetadata().getUid();
    }
}
