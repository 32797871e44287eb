package dev.stoker.submitter.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.stoker.events.AttemptId;
import dev.stoker.spec.BatchScheduling;
import dev.stoker.spec.Exposure;
import dev.stoker.spec.ExtraConfigMap;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.ManifestReader;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Workload;
import dev.stoker.submitter.driver.DriverDefaults;
import dev.stoker.submitter.driver.DriverFactory;
import dev.stoker.submitter.driver.DriverObjects;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A plain JVM workload, for a test to change. */
public final class Workloads {
    public static final String INSTALLATION = "stoker";
    public static final AttemptId PI = new AttemptId("team", "pi", "uid-1", 1);
    public static final DriverFactory FACTORY =
            new DriverFactory(new DriverDefaults(INSTALLATION, Map.of(), null, null));
    private static final YAMLMapper YAML = new YAMLMapper();

    private final Map<String, String> conf = new HashMap<>(Map.of("spark.kubernetes.container.image", "spark:4"));
    private final List<ExtraConfigMap> configMaps = new ArrayList<>();
    private final List<Exposure> exposures = new ArrayList<>();
    private Workload.Language language = Workload.Language.JVM;
    private String mainFile = "local:///app.jar";
    private List<String> arguments = List.of();
    private PodShape driver = new PodShape(null, PodShape.DRIVER_CONTAINER, null);
    private PodShape executor = new PodShape(null, PodShape.EXECUTOR_CONTAINER, null);
    private BatchScheduling scheduling;
    private boolean budget;

    public static Workloads workload() {
        return new Workloads();
    }

    /** What is read from a manifest named {@code pi} that runs a jar, with these further lines in its {@code spec}. */
    public static Workload kubeflow(String fields) {
        return read(
                "sparkoperator.k8s.io/v1beta2",
                "mainClass: a.Main\nmainApplicationFile: local:///a.jar\n" + fields,
                null);
    }

    public static Workload read(String apiVersion, String spec, String upload) {
        return read(
                "{apiVersion: " + apiVersion + ", kind: SparkApplication, metadata: {name: pi}, spec: " + yaml(spec)
                        + "}",
                upload);
    }

    public static Workload read(String manifest, String upload) {
        try {
            return new ManifestReader(ReaderSettings.DEFAULT)
                    .read(manifest.getBytes(UTF_8), new ReadOptions("team", Map.of(), null, "", upload))
                    .spec()
                    .workload();
        } catch (InvalidManifestException e) {
            throw new AssertionError(e.getMessage(), e);
        }
    }

    public static JsonNode yaml(String text) {
        try {
            return YAML.readTree(text);
        } catch (JsonProcessingException e) {
            throw new IllegalArgumentException(e);
        }
    }

    public Workloads conf(String key, String value) {
        conf.put(key, value);
        return this;
    }

    public Workloads main(Workload.Language language, String file) {
        this.language = language;
        this.mainFile = file;
        return this;
    }

    public Workloads arguments(String... typed) {
        arguments = List.of(typed);
        return this;
    }

    public Workloads driver(String template, String container, String memoryLimit) {
        driver = new PodShape(yaml(template), container, memoryLimit);
        return this;
    }

    public Workloads executor(String template, String container, String memoryLimit) {
        executor = new PodShape(yaml(template), container, memoryLimit);
        return this;
    }

    public Workloads configMap(String name) {
        configMaps.add(new ExtraConfigMap(name, Map.of("own", "label"), Map.of(), Map.of("file", "text")));
        return this;
    }

    public Workloads exposure(boolean ui, String service, String route, String url) {
        exposures.add(new Exposure(ui, yaml(service), route == null ? null : yaml(route), url));
        return this;
    }

    public Workloads scheduler(BatchScheduling.Scheduler scheduler, Map<String, String> resources) {
        scheduling = new BatchScheduling(scheduler, "night", "rush", resources);
        return this;
    }

    public Workloads disruptionBudget() {
        budget = true;
        return this;
    }

    public Workload of(AttemptId id) {
        return new Workload(
                language,
                language == Workload.Language.JVM ? "org.example.Main" : null,
                mainFile,
                arguments,
                null,
                "3.5.7",
                conf,
                id.name() + "-driver",
                driver,
                executor,
                configMaps,
                exposures,
                scheduling,
                budget);
    }

    public DriverObjects build() {
        return FACTORY.build(PI, of(PI));
    }
}
