package dev.stoker.cli.sparksubmit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.manifests.Manifest;
import dev.stoker.cli.manifests.YamlFile;
import dev.stoker.cli.terminal.Terminal;
import dev.stoker.spec.Fault;
import dev.stoker.spec.ManifestText;
import dev.stoker.spec.draft.PolicyAnnotations;
import dev.stoker.spec.files.FileLocations;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A spark-submit command line as a {@code spark.apache.org/v1} manifest, the format that is closest to it.
 *
 * @param waits whether spark-submit would wait for the application's end
 */
public record SparkSubmission(Manifest manifest, boolean waits) {
    private static final Pattern PROGRAM = Pattern.compile("(?i).*\\.(jar|py|r)|[a-z][a-z0-9+.-]+:/.*|spark-internal");
    private static final Pattern MANIFEST = Pattern.compile("(?i).*\\.(ya?ml|json)|-");
    private static final int NAME_LENGTH = 40;

    /** Settings that tell spark-submit how to reach the cluster, which is the server's business here. */
    private static final List<String> FOR_THE_CLIENT = List.of(
            "spark.kubernetes.context", "spark.kubernetes.submission.", "spark.kubernetes.authenticate.submission.");

    /** Whether a word is the program to run, so that all after it is the program's arguments. */
    public static boolean isProgram(String word, boolean afterMainClass) {
        return !MANIFEST.matcher(word).matches()
                && (afterMainClass || PROGRAM.matcher(word).matches());
    }

    /**
     * @param program the main file and its arguments; empty for a main class that is already in the image
     * @param upload whether paths mean this machine
     */
    public static SparkSubmission of(
            SparkFlags flags,
            SettingOptions options,
            List<String> program,
            boolean upload,
            Map<String, String> environment,
            Terminal terminal) {
        String file = program.isEmpty() || program.get(0).equals("spark-internal") ? null : program.get(0);
        if (file == null && flags.mainClass == null) {
            throw CommandException.invalid("Name the jar or script to run after the flags, or a --class.");
        }
        List<Fault> warnings = new ArrayList<>();
        Consumer<String> warn = warning -> warnings.add(new Fault("", warning, null));
        Map<String, String> conf = SparkSettings.merge(flags, options, environment, terminal, warn);
        boolean waits = !"false".equalsIgnoreCase(conf.remove("spark.kubernetes.submission.waitAppCompletion"));
        dropWhatDoesNotApply(flags, conf, warn);
        if (upload) {
            FileLocations.SETTINGS.forEach(key -> conf.computeIfPresent(key, (same, list) -> Globs.expand(list)));
        }

        ObjectNode manifest = JsonNodeFactory.instance.objectNode();
        manifest.put("apiVersion", "spark.apache.org/v1").put("kind", "SparkApplication");
        ObjectNode metadata = manifest.putObject("metadata");
        metadata.put("generateName", namePrefix(conf.get("spark.app.name"), flags.mainClass, file));
        // spark-submit adds none of the settings that Apache's operator does.
        metadata.putObject("annotations").put(PolicyAnnotations.OPERATOR_DEFAULTS, "false");
        putPresent(metadata, "namespace", conf.remove("spark.kubernetes.namespace"));
        ObjectNode spec = manifest.putObject("spec");
        putPresent(spec, "mainClass", flags.mainClass);
        putPresent(spec, "mainApplicationFile", file);
        putPresent(spec, "proxyUser", flags.proxyUser);
        ArrayNode arguments = spec.putArray("driverArgs");
        program.stream().skip(1).forEach(arguments::add);
        inlineTemplate("driver", conf, spec);
        inlineTemplate("executor", conf, spec);
        conf.forEach(spec.putObject("sparkConf")::put);
        // spark-submit leaves the finished driver, and so its log.
        spec.putObject("applicationTolerations").put("resourceRetainPolicy", "Always");
        Manifest made = new Manifest("command line", new ManifestText.Document(manifest.toString(), 1, null), false);
        return new SparkSubmission(options.overrides(List.of()).applyTo(made).withWarnings(warnings), waits);
    }

    private static void dropWhatDoesNotApply(SparkFlags flags, Map<String, String> conf, Consumer<String> warn) {
        if (!Objects.requireNonNullElse(conf.remove("spark.submit.deployMode"), "cluster")
                .equalsIgnoreCase("cluster")) {
            throw CommandException.invalid("Stoker runs every driver in the cluster. Use --deploy-mode cluster.");
        }
        String master = conf.remove("spark.master");
        if (master != null) {
            warn.accept("The master " + master + " is not used: the application runs in the server's cluster.");
        }
        flags.ignored.forEach(flag -> warn.accept(flag + " is not used: it means nothing on Kubernetes."));
        if (flags.verbose) {
            warn.accept("--verbose is not used: --dry-run -o yaml shows the settings as they are read.");
        }
        for (String key : List.copyOf(conf.keySet())) {
            if (!key.startsWith("spark.")) {
                warn.accept(key + " is not used: a setting starts with \"spark.\".");
                conf.remove(key);
            } else if (FOR_THE_CLIENT.stream().anyMatch(key::startsWith)) {
                warn.accept(key + " is not used: the server has its own connection to Kubernetes.");
                conf.remove(key);
            }
        }
    }

    /** The server reads no file on a manifest's word, so the template travels inside the manifest. */
    private static void inlineTemplate(String role, Map<String, String> conf, ObjectNode spec) {
        String key = "spark.kubernetes." + role + ".podTemplateFile";
        String location = conf.get(key);
        if (location == null || withoutFileScheme(location).contains("://")) {
            return;
        }
        conf.remove(key);
        JsonNode pod = YamlFile.read(Path.of(withoutFileScheme(location)));
        ObjectNode template = spec.putObject(role + "Spec").putObject("podTemplateSpec");
        Stream.of("metadata", "spec").filter(pod::hasNonNull).forEach(part -> template.set(part, pod.get(part)));
    }

    private static String withoutFileScheme(String path) {
        return path.replaceFirst("^file:(//)?", "");
    }

    /** Each run gets a name of its own, as with spark-submit; this is how it starts. */
    private static String namePrefix(@Nullable String appName, @Nullable String mainClass, @Nullable String file) {
        String source = appName;
        if (source == null) {
            source = mainClass != null
                    ? mainClass.substring(mainClass.lastIndexOf('.') + 1)
                    : String.valueOf(file).split("[?#]", 2)[0].replaceAll(".*/|\\.[^./]*$", "");
        }
        String words = source.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        String prefix =
                words.substring(0, Math.min(words.length(), NAME_LENGTH)).replaceAll("^-|-$", "");
        return (prefix.isEmpty() ? "spark" : prefix) + "-";
    }

    private static void putPresent(ObjectNode object, String field, @Nullable String value) {
        if (value != null) {
            object.put(field, value);
        }
    }
}
