package dev.stoker.submitter.driver;

import dev.stoker.spec.Workload;
import dev.stoker.submitter.spark.SparkBuilder;
import dev.stoker.submitter.spark.UnbuildableException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** What {@code spark-submit} does before it calls the builder, without touching any of the files that are named. */
final class SubmitSettings {
    private static final String KUBERNETES = "spark.kubernetes.";
    private static final String KUBEFLOW = "sparkoperator.k8s.io/";
    private static final String NO_MAIN_FILE = "spark-internal";

    /** An absolute path, bare or as a {@code file:} URI without a host; the match ends before the path. */
    private static final Pattern OWN_FILE = Pattern.compile("^(file:(//)?)?(?=/(?!/))");

    /** The kubelet turns {@code $$} into {@code $} and expands {@code $(X)}; any other {@code $} stays. */
    private static final Pattern EXPANDED_DOLLAR = Pattern.compile("\\$(?=[$(])");

    private SubmitSettings() {}

    /** Stoker's defaults, under the operator's, under the manifest's, under what must be so. */
    static SortedMap<String, String> of(
            Identity identity, Workload workload, Map<String, String> defaults, RolePod driver, RolePod executor) {
        SortedMap<String, String> settings = new TreeMap<>();
        settings.put("spark.master", "k8s://https://kubernetes.default.svc");
        settings.put("spark.app.name", identity.id().name());
        settings.put("spark.submit.pyFiles", "");
        // Ivy's own default is under the home folder, which the Spark images do not have.
        settings.put("spark.jars.ivy", "/tmp/.ivy2");
        settings.putAll(defaults);
        Map.of("driver", driver, "executor", executor).forEach((role, pod) -> {
            if (pod.namesServiceAccount()) {
                // A setting beats a template in Spark, and a default must not beat the manifest.
                settings.remove(KUBERNETES + "authenticate." + role + ".serviceAccountName");
            }
        });
        settings.putAll(workload.conf());
        settings.keySet().removeIf(key -> !key.startsWith("spark."));
        settings.remove("spark.driver.host");
        settings.put("spark.submit.deployMode", "cluster");
        settings.put(KUBERNETES + "namespace", identity.id().namespace());
        settings.put(KUBERNETES + "driver.pod.name", workload.podName());
        settings.put(
                KUBERNETES + "executor.podTemplateContainerName",
                workload.executor().container());
        for (String role : List.of("driver", "executor")) {
            String label = KUBERNETES + role + ".label.";
            identity.marks().forEach((key, value) -> settings.put(label + key, value));
            // Users' selectors rely on these. Neither operator claims a pod by them alone.
            settings.putIfAbsent(label + KUBEFLOW + "app-name", identity.id().name());
            settings.putIfAbsent(label + KUBEFLOW + "submission-id", identity.sparkApplicationId());
            settings.putIfAbsent(
                    label + "spark.operator/spark-app-name", identity.id().name());
        }
        String mainFile = workload.mainFile();
        if (workload.language() == Workload.Language.JVM && mainFile != null && !mainFile.equals(NO_MAIN_FILE)) {
            // The driver does not add it, and executors would lack the application's classes.
            settings.merge("spark.jars", mainFile, (jars, main) -> jars + "," + main);
        }
        SparkBuilder.DEPENDENCIES.forEach(key -> settings.computeIfPresent(key, (k, list) -> allInContainer(list)));
        return settings;
    }

    /** The container's arguments from the main class on, escaped so that the program gets them as typed. */
    static List<String> command(Workload workload) {
        String mainClass =
                switch (workload.language()) {
                    case JVM -> workload.mainClass();
                    case PYTHON -> "org.apache.spark.deploy.PythonRunner";
                    case R -> "org.apache.spark.deploy.RRunner";
                };
        String mainFile = workload.mainFile() == null ? NO_MAIN_FILE : inContainer(workload.mainFile());
        if (mainClass == null) {
            throw new UnbuildableException("A Java or Scala application needs a main class");
        }
        List<String> command = new ArrayList<>(List.of("--class", mainClass, mainFile));
        command.addAll(workload.arguments());
        command.replaceAll(argument -> EXPANDED_DOLLAR.matcher(argument).replaceAll("\\$\\$"));
        return command;
    }

    private static String allInContainer(String list) {
        return String.join(
                ",",
                Arrays.stream(list.split(","))
                        .map(String::strip)
                        .filter(uri -> !uri.isEmpty())
                        .map(SubmitSettings::inContainer)
                        .distinct()
                        .toList());
    }

    /** A relative path or a pattern has no {@code local:} form; the driver resolves it in its own container. */
    private static String inContainer(String uri) {
        String local = OWN_FILE.matcher(uri).replaceFirst("local://");
        return local.equals(uri) || uri.contains("*") ? uri : local.replace(" ", "%20");
    }
}
