package dev.stoker.sandbox.container;

import dev.stoker.sandbox.process.Ports;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.VolumeMount;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Runs Spark's drivers and executors, and no other command that a pod names.
 *
 * @param claims the folder of the persistent volume claims
 * @param kubeconfig with which drivers create their executors
 */
public record SparkRuntime(SparkImage image, PodData data, Path claims, Path kubeconfig, String apiServer)
        implements ContainerRuntime {

    /** What a pod inherits of this machine's environment. */
    private static final Set<String> INHERITED = Set.of("PATH", "HOME", "LANG", "LC_ALL", "TZ");

    /** Whether Spark made this container for a driver or an executor. */
    public static boolean isSpark(Container container) {
        return !container.getArgs().isEmpty()
                && Set.of("driver", "executor").contains(container.getArgs().get(0));
    }

    @Override
    public ProcessBuilder prepare(Pod pod, Container container, Path folder) throws IOException {
        if (!isSpark(container)) {
            throw CannotStartException.unsupported(
                    "The sandbox runs only Spark's drivers and executors, and this pod is neither.");
        }
        References references = new References(pod, container, data);
        Volumes volumes = new Volumes(pod, references, folder.resolve("root"), claims);
        Map<String, Path> places = image.places();
        for (VolumeMount mount : container.getVolumeMounts()) {
            places.put(mount.getMountPath(), volumes.mount(mount));
        }
        PathMap paths = new PathMap(places);

        Map<String, String> given = Environment.of(container, references);
        List<String> arguments = container.getArgs().stream()
                .skip(1)
                .map(argument -> Environment.expand(argument, given))
                .toList();
        Map<String, String> environment = new HashMap<>(given);
        environment.replaceAll((name, value) -> paths.rewrite(value));
        environment.put("HOSTNAME", pod.getMetadata().getName());
        environment.put("KUBECONFIG", kubeconfig.toString());
        environment.put("SPARK_HOME", image.home().toString());
        environment.put("SPARK_LOCAL_IP", Ports.LOOPBACK);

        Files.createDirectories(folder.resolve("tmp"));
        SparkCommand spark = new SparkCommand(image, paths, environment, folder);
        boolean driver = container.getArgs().get(0).equals("driver");
        ProcessBuilder program = new ProcessBuilder(driver ? spark.driver(arguments, apiServer) : spark.executor())
                .directory(Files.createDirectories(folder.resolve("work")).toFile());
        program.environment().keySet().retainAll(INHERITED);
        program.environment().putAll(environment);
        return program;
    }
}
