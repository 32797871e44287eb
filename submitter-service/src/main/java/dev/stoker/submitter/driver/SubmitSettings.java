package dev.stoker.submitter.driver;

import dev.stoker.spec.Upload;
import dev.stoker.spec.Workload;
import dev.stoker.spec.draft.Settings;
import dev.stoker.spec.files.FileLocations;
import dev.stoker.submitter.spark.UnbuildableException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What {@code spark-submit} does before it calls the builder, without touching any of the files that are named. */
final class SubmitSettings {
    private static final String KUBERNETES = "spark.kubernetes.";
    private static final String APACHE_NAME_LABEL = "spark.operator/spark-app-name";

    /** An absolute path, bare or as a {@code file:} URI without a host; the match ends before the path. */
    private static final Pattern OWN_FILE = Pattern.compile("^(file:(//)?)?(?=/(?!/))");

    /** What Python can import from a file, where a folder of the image can only be left where it is. */
    private static final Pattern PYTHON_FILE = Pattern.compile("(?i)local:.*\\.(py|zip|egg|jar|whl)");

    private SubmitSettings() {}

    /** A later source overrides an earlier one: Stoker's defaults, the format's, the server's, the manifest, fixed values. */
    static SortedMap<String, String> of(
            AttemptIdentity identity,
            Workload workload,
            Map<String, String> defaults,
            RolePod driver,
            RolePod executor) {
        SortedMap<String, String> settings = new TreeMap<>();
        settings.put("spark.master", "k8s://https://kubernetes.default.svc");
        settings.put("spark.app.name", identity.id().name());
        settings.put("spark.submit.pyFiles", "");
        // Ivy's own default is under the home folder, which the Spark images do not have.
        settings.put("spark.jars.ivy", "/tmp/.ivy2");
        settings.putAll(workload.follows().defaults());
        settings.putAll(defaults);
        TemplatePrecedence.apply(settings, workload, driver, executor);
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
            identity.kubeflowLabels().forEach((key, value) -> settings.putIfAbsent(label + key, value));
            settings.putIfAbsent(label + APACHE_NAME_LABEL, identity.id().name());
        }
        settings.putIfAbsent(
                KUBERNETES + "driver.service.label." + APACHE_NAME_LABEL,
                identity.id().name());
        String mainFile = workload.mainFile();
        if (workload.language() == Workload.Language.JVM
                && mainFile != null
                && !mainFile.equals(FileLocations.NO_FILE)) {
            // The driver does not add it, and executors would lack the application's classes.
            settings.merge("spark.jars", mainFile, (jars, main) -> jars + "," + main);
        }
        FileLocations.SETTINGS.forEach(
                key -> settings.computeIfPresent(key, (k, list) -> forDriver(list, key, workload)));
        return settings;
    }

    /** The container's arguments from the main class on. */
    static List<String> command(Workload workload) {
        String mainClass =
                switch (workload.language()) {
                    case JVM -> workload.mainClass();
                    case PYTHON -> "org.apache.spark.deploy.PythonRunner";
                    case R -> "org.apache.spark.deploy.RRunner";
                };
        String mainFile = workload.mainFile() == null ? FileLocations.NO_FILE : inContainer(workload.mainFile());
        List<String> command = new ArrayList<>();
        if (mainClass != null) {
            command.addAll(List.of("--class", mainClass, withEnding(mainFile, workload.language())));
        } else if (!mainFile.equals(FileLocations.NO_FILE)) {
            // The driver reads the class from the jar's manifest, and can open a file: URI but not a local: one.
            command.add(asOwnFile(mainFile));
        } else {
            throw new UnbuildableException("A Java or Scala application needs a main class or a jar");
        }
        command.addAll(workload.arguments());
        command.replaceAll(workload::inPod);
        return command;
    }

    /** The driver tells a script by the end of its whole URI. A fragment gives it that, and is not part of any request. */
    private static String withEnding(String uri, Workload.Language language) {
        String ending =
                switch (language) {
                    case JVM -> "";
                    case PYTHON -> ".py";
                    case R -> uri.endsWith(".r") ? ".r" : ".R";
                };
        return uri.endsWith(ending) ? uri : uri + (uri.contains("#") ? "" : "#main") + ending;
    }

    /**
     * The driver serves a {@code file:} URI to its executors and skips a {@code local:} one. Only it has the uploaded
     * files, and Python on an executor finds no module that was skipped, even where the image has the file.
     */
    private static String forDriver(String list, String key, Workload workload) {
        return Arrays.stream(list.split(","))
                .map(String::strip)
                .filter(uri -> !uri.isEmpty())
                .map(SubmitSettings::inContainer)
                .map(uri -> {
                    boolean uploaded = workload.upload() != null && uri.startsWith("local://" + Upload.FOLDER + "/");
                    boolean module = key.equals(Settings.PY_FILES)
                            && PYTHON_FILE.matcher(uri).matches();
                    return uploaded || module ? asOwnFile(uri) : uri;
                })
                .distinct()
                .collect(Collectors.joining(","));
    }

    private static String asOwnFile(String uri) {
        return uri.replaceFirst("^local:", "file:");
    }

    /** A relative path or a pattern has no {@code local:} form; the driver resolves it in its own container. */
    private static String inContainer(String uri) {
        String local = OWN_FILE.matcher(uri).replaceFirst("local://");
        return local.equals(uri) || uri.contains("*") ? uri : local.replace(" ", "%20");
    }
}
