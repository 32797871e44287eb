package dev.stoker.sandbox.node;

import dev.stoker.sandbox.SandboxException;
import dev.stoker.sandbox.container.CannotStartException;
import dev.stoker.sandbox.container.CannotStartException.Obstacle;
import dev.stoker.sandbox.container.ContainerRuntime;
import dev.stoker.sandbox.container.SparkRuntime;
import dev.stoker.sandbox.kubelet.ContainerLog;
import dev.stoker.sandbox.process.ChildProcess;
import dev.stoker.sandbox.process.Folders;
import dev.stoker.sandbox.process.LogTail;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.PodStatus;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One pod on the node, from its binding until it is gone. A pod is reported as running before its JVM starts, so one
 * that an earlier run of the node left behind is failed and never started twice. Only {@link #log} may be called from
 * outside the loop.
 */
final class PodWorker {
    /** Spark creates a pod before its ConfigMap, so a short wait is normal and is not reported. */
    private static final Duration QUIET_WAIT = Duration.ofMillis(1500);

    private static final Duration QUICK_RETRY = Duration.ofMillis(100);
    private static final Duration SLOW_RETRY = Duration.ofSeconds(1);
    private static final int START_ERROR = 128;
    private static final int MESSAGE_LINES = 80;
    private static final int MESSAGE_BYTES = 2048;

    private enum Stage {
        WAITING,
        RUNNING,
        ENDED,
        GONE
    }

    private final NodeApiClient api;
    private final ContainerRuntime runtime;
    private final NodeEventLoop loop;
    private final Clock clock;
    private final Path folder;
    private final Path log;
    private final Instant arrived;
    private volatile Pod pod;
    private volatile Stage stage;
    private @Nullable ChildProcess process;
    private @Nullable PodStatus unreported;
    private @Nullable Long graceSeconds;
    private String waitingFor = "";
    private boolean retryDue;

    PodWorker(Pod pod, Path folder, NodeApiClient api, ContainerRuntime runtime, NodeEventLoop loop, Clock clock) {
        this.pod = pod;
        this.folder = folder;
        this.log = folder.resolve("log");
        this.api = api;
        this.runtime = runtime;
        this.loop = loop;
        this.clock = clock;
        this.arrived = clock.instant();
        this.stage = PodStatuses.phase(pod).equals("Pending") ? Stage.WAITING : Stage.ENDED;
        if (stage == Stage.ENDED && !PodStatuses.isFinished(pod)) {
            unreported = statuses().shutDown();
        }
    }

    void update(Pod latest) {
        pod = latest;
        loop.run(this::sync);
    }

    /** Kills its JVM and deletes its files. */
    void gone() {
        stage = Stage.GONE;
        runtime.release(pod);
        if (process != null) {
            process.kill();
        }
        loop.run(() -> Folders.delete(folder));
    }

    /** Kills its JVM because the node stops. What {@link #sync} cannot report now, the next run of the node does. */
    void shutDown() {
        if (stage == Stage.RUNNING && process != null) {
            process.kill();
            end(statuses().shutDown());
            sync();
        } else if (stage == Stage.WAITING) {
            stage = Stage.GONE;
        }
    }

    Optional<ContainerLog> log(String container) {
        if (!PodStatuses.mainContainer(pod).getName().equals(container)) {
            return Optional.of(new ContainerLog(folder.resolve("not-run"), () -> false));
        }
        return Optional.of(new ContainerLog(log, () -> stage == Stage.WAITING || stage == Stage.RUNNING))
                .filter(found -> Files.exists(log));
    }

    private void sync() {
        boolean deleted = pod.getMetadata().getDeletionTimestamp() != null;
        if (stage == Stage.WAITING && !deleted) {
            start();
        }
        if (stage == Stage.ENDED && unreported != null) {
            api.report(pod, unreported);
            unreported = null;
        }
        if (deleted && stage == Stage.RUNNING && process != null) {
            terminate(process);
        } else if (deleted && stage != Stage.GONE) {
            api.remove(pod);
        }
    }

    private void start() {
        ProcessBuilder program;
        try {
            program = runtime.prepare(pod, PodStatuses.mainContainer(pod), folder);
        } catch (CannotStartException e) {
            if (e.obstacle() == Obstacle.UNSUPPORTED) {
                refuse(String.valueOf(e.getMessage()));
            } else {
                await(e.obstacle(), String.valueOf(e.getMessage()));
            }
            return;
        } catch (KubernetesClientException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            refuse("The sandbox cannot prepare this pod: " + e);
            return;
        }
        openLog("");
        PodStatuses started = statuses();
        if (api.report(pod, started.running())) {
            launch(new ChildProcess(pod.getMetadata().getName(), program, log), started.time());
        }
    }

    private void launch(ChildProcess child, String startedAt) {
        try {
            child.start();
        } catch (SandboxException e) {
            refuse(String.valueOf(e.getMessage()));
            return;
        }
        process = child;
        stage = Stage.RUNNING;
        var unused = child.onExit().thenAccept(exitCode -> loop.run(() -> exited(exitCode, startedAt)));
    }

    private void exited(int exitCode, String startedAt) {
        if (stage == Stage.RUNNING) {
            String policy = PodStatuses.mainContainer(pod).getTerminationMessagePolicy();
            boolean tail = exitCode != 0 && Objects.equals(policy, "FallbackToLogsOnError");
            end(statuses().ended(exitCode, tail ? LogTail.read(log, MESSAGE_LINES, MESSAGE_BYTES) : null, startedAt));
        }
        sync();
    }

    private void terminate(ChildProcess child) {
        Long grace = Objects.requireNonNullElse(pod.getMetadata().getDeletionGracePeriodSeconds(), 0L);
        if (!grace.equals(graceSeconds)) {
            graceSeconds = grace;
            child.terminate();
            loop.after(Duration.ofSeconds(grace), child::kill);
        }
    }

    private void await(Obstacle obstacle, String message) {
        boolean quiet = clock.instant().isBefore(arrived.plus(QUIET_WAIT));
        if (!quiet && !message.equals(waitingFor)) {
            if (obstacle == Obstacle.VOLUME) {
                api.report(pod, statuses().waiting("ContainerCreating", null));
                api.warn(
                        pod,
                        "FailedMount",
                        "MountVolume.SetUp failed: " + message,
                        statuses().time());
            } else {
                api.report(pod, statuses().waiting("CreateContainerConfigError", message));
            }
            waitingFor = message;
        }
        if (!retryDue) {
            retryDue = true;
            loop.after(quiet ? QUICK_RETRY : SLOW_RETRY, () -> {
                retryDue = false;
                sync();
            });
        }
    }

    private void refuse(String why) {
        openLog(why + "\n");
        end(statuses().ended(START_ERROR, why, null));
    }

    private void end(PodStatus status) {
        stage = Stage.ENDED;
        unreported = status;
        runtime.release(pod);
    }

    private void openLog(String text) {
        Container main = PodStatuses.mainContainer(pod);
        StringBuilder notes = new StringBuilder();
        Stream.concat(pod.getSpec().getInitContainers().stream(), pod.getSpec().getContainers().stream())
                .filter(container -> !container.equals(main) && !SparkRuntime.alsoRuns(container))
                .forEach(other ->
                        notes.append("Container " + other.getName() + " is skipped. " + PodStatuses.NOT_RUN + "\n"));
        try {
            Files.createDirectories(folder);
            Files.writeString(folder.resolve("not-run"), notes);
            Files.writeString(log, notes + text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private PodStatuses statuses() {
        return new PodStatuses(pod, clock.instant());
    }
}
