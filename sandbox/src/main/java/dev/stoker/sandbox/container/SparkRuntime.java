package dev.stoker.sandbox.container;

import dev.stoker.events.PodMarks;
import dev.stoker.sandbox.process.Ports;
import dev.stoker.sandbox.sparkui.SparkUiRedirects;
import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.Pod;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Runs Spark's drivers and executors, and no other command that a pod names.
 *
 * @param claims the folder of the persistent volume claims
 * @param kubeconfig with which drivers create their executors
 * @param redirects absent where the user's own ingress controller serves the Spark UIs
 */
public record SparkRuntime(
        SparkImages images,
        PodData data,
        Path claims,
        Path kubeconfig,
        String apiServer,
        @Nullable SparkUiRedirects redirects)
        implements ContainerRuntime {

    /** What a pod inherits of this machine's environment. */
    private static final Set<String> INHERITED = Set.of("PATH", "HOME", "LANG", "LC_ALL", "TZ");

    /** Whether Spark made this container for a driver or an executor. */
    public static boolean isSpark(Container container) {
        return !container.getArgs().isEmpty()
                && Set.of("driver", "executor").contains(container.getArgs().get(0));
    }

    /** Whether the node runs this container, beside Spark's. */
    public static boolean alsoRuns(Container container) {
        return UploadUnpacker.isIt(container);
    }

    @Override
    public ProcessBuilder prepare(Pod pod, Container container, Path folder) throws IOException {
        if (!isSpark(container)) {
            throw CannotStartException.unsupported(
                    "The sandbox runs only Spark's drivers and executors, and this pod is neither.");
        }
        ValueSources references = new ValueSources(pod, container, data);
        VolumeFiles volumes = new VolumeFiles(pod, references, folder.resolve("root"), claims);
        Map<String, Path> mounts = volumes.mountAll(container);

        Map<String, String> given = ContainerEnvironment.of(container, references);
        List<String> arguments = container.getArgs().stream()
                .skip(1)
                .map(argument -> ContainerEnvironment.expand(argument, given))
                .toList();
        boolean driver = container.getArgs().get(0).equals("driver");
        SparkImage image = images.forProgram(
                driver
                        ? SparkCommand.mainClass(arguments).equals("org.apache.spark.deploy.PythonRunner")
                        : given.containsKey(SparkCommand.PYTHON_MARK));
        Map<String, Path> places = image.places();
        places.putAll(mounts);
        PathMap paths = new PathMap(places);
        UploadUnpacker.run(pod, volumes);

        Map<String, String> environment = new HashMap<>(given);
        environment.replaceAll((name, value) -> paths.rewrite(value));
        environment.put("HOSTNAME", pod.getMetadata().getName());
        environment.put("KUBECONFIG", kubeconfig.toString());
        environment.put("SPARK_HOME", image.home().toString());
        environment.put("SPARK_LOCAL_IP", Ports.LOOPBACK);

        Files.createDirectories(folder.resolve("tmp"));
        SparkCommand spark = new SparkCommand(image, paths, environment, folder);
        ProcessBuilder program = new ProcessBuilder(
                        driver
                                ? spark.driver(arguments, apiServer, settings -> addUi(pod, settings))
                                : spark.executor())
                .directory(Files.createDirectories(folder.resolve("work")).toFile());
        program.environment().keySet().retainAll(INHERITED);
        program.environment().putAll(environment);
        Path python = image.python();
        if (python != null) {
            program.environment().putIfAbsent("PYSPARK_PYTHON", python.toString());
            // For a manifest that asks for plain python3.
            program.environment()
                    .merge("PATH", String.valueOf(python.getParent()), (path, own) -> own + File.pathSeparator + path);
        }
        return program;
    }

    @Override
    public void release(Pod pod) {
        if (redirects != null && "driver".equals(pod.getMetadata().getLabels().get(PodMarks.ROLE))) {
            appId(pod).ifPresent(redirects::remove);
        }
    }

    /** A driver that Stoker did not create has no link, and its owner looks for the UI where Spark puts it. */
    private void addUi(Pod pod, Properties settings) {
        if (redirects != null && pod.getMetadata().getLabels().containsKey(PodMarks.UID)) {
            appId(pod).ifPresent(id -> redirects.add(id, settings));
        }
    }

    private static Optional<String> appId(Pod pod) {
        return Optional.ofNullable(pod.getMetadata().getLabels().get("spark-app-selector"));
    }
}
