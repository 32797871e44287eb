package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.Format;
import dev.stoker.spec.sizing.SparkDefaults;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** Makes a manifest and an administrator's defaults from a seed, with sizes in each place and spelling that Spark reads. */
final class SizedManifests {
    record Sample(String manifest, SparkDefaults defaults) {}

    private static final List<String> HEAPS = List.of("512m", "1g", "2G", "3gb", "1500M", "7000m", "4194305k", "1t");
    private static final List<String> SMALL_SIZES = List.of("0", "100", "384m", "1G", "700MB", "1048577k", " 2g ");
    private static final List<String> FACTORS = List.of("0.1", "0.25", ".07", "0.4", "1.5", "0.333");
    private static final List<String> CORES = List.of("1", "2", "5", "08");
    private static final List<String> CPUS = List.of("100m", "0.5", "1", "1200m", "2.25", "1e1");
    private static final List<String> SWITCHES = List.of("true", "TRUE", " True ", "false", "False");
    private static final List<String> COUNTS = List.of("1", "2", "3", "7");

    private static final Map<String, List<String>> SETTINGS = settings();

    private final Random random;
    private final Map<String, String> installation = new TreeMap<>();
    private final Map<String, String> namespace = new TreeMap<>();
    private final ObjectNode conf = object();

    private SizedManifests(long seed) {
        // Neighbouring seeds would begin alike.
        random = new Random(seed * 0x9E3779B97F4A7C15L);
    }

    static Sample of(Format format, long seed, String namespace) {
        SizedManifests maker = new SizedManifests(seed);
        maker.spreadSettings();
        ObjectNode manifest =
                switch (format) {
                    case KUBEFLOW -> maker.kubeflow();
                    case APACHE -> maker.apache();
                    case WATSONX -> maker.watsonx();
                };
        return new Sample(
                manifest.toString(), new SparkDefaults(maker.installation, Map.of(namespace, maker.namespace)));
    }

    private static Map<String, List<String>> settings() {
        Map<String, List<String>> settings = new TreeMap<>();
        for (String role : List.of("driver", "executor")) {
            settings.put("spark." + role + ".memory", HEAPS);
            settings.put("spark." + role + ".memoryOverhead", SMALL_SIZES);
            settings.put("spark.yarn." + role + ".memoryOverhead", SMALL_SIZES);
            settings.put("spark." + role + ".minMemoryOverhead", SMALL_SIZES.subList(1, SMALL_SIZES.size()));
            settings.put("spark." + role + ".memoryOverheadFactor", FACTORS);
            settings.put("spark." + role + ".cores", CORES);
            settings.put("spark.kubernetes." + role + ".request.cores", CPUS);
        }
        settings.put("spark.kubernetes.memoryOverheadFactor", FACTORS);
        settings.put("spark.kubernetes.resource.type", List.of("java", "python"));
        settings.put("spark.executor.pyspark.memory", SMALL_SIZES);
        settings.put("spark.memory.offHeap.enabled", SWITCHES);
        settings.put("spark.unsafe.offHeap", SWITCHES);
        settings.put("spark.memory.offHeap.size", List.of("1g", "300M", "2147483649", "5242880b", "1500kb"));
        settings.put("spark.executor.instances", COUNTS);
        settings.put("spark.dynamicAllocation.enabled", SWITCHES);
        settings.put("spark.dynamicAllocation.minExecutors", List.of("0", "1", "4"));
        settings.put("spark.dynamicAllocation.initialExecutors", COUNTS);
        settings.put("spark.dynamicAllocation.maxExecutors", List.of("7", "40"));
        settings.put(
                "spark.kubernetes.driver.master",
                List.of("local[2]", "https://kubernetes.default.svc", "https://kubernetes.default"));
        return settings;
    }

    private void spreadSettings() {
        SETTINGS.forEach((key, values) -> {
            sometimes(8, () -> installation.put(key, oneOf(values).strip()));
            sometimes(8, () -> namespace.put(key, oneOf(values).strip()));
            sometimes(5, () -> conf.put(key, oneOf(values)));
        });
        // Spark refuses off-heap memory without a size.
        installation.putIfAbsent("spark.memory.offHeap.size", "64m");
    }

    private ObjectNode kubeflow() {
        ObjectNode spec = object().put("sparkVersion", "4.0.1").put("mainApplicationFile", mainFile());
        spec.set("sparkConf", conf);
        sometimes(5, () -> spec.put("memoryOverheadFactor", oneOf(FACTORS)));
        for (String name : List.of("driver", "executor")) {
            ObjectNode role = spec.putObject(name);
            sometimes(3, () -> role.put("memory", oneOf(List.of("600m", "2Gi", "1.5g"))));
            sometimes(3, () -> role.put("cores", 1 + random.nextInt(4)));
            sometimes(4, () -> role.put("coreRequest", oneOf(CPUS)));
            sometimes(6, () -> role.put("memoryOverhead", oneOf(List.of("256", "1g"))));
            sometimes(6, () -> role.put("memoryLimit", "4t"));
            sometimes(3, () -> addContainers(role.putArray("sidecars"), "sidecar", false));
            sometimes(3, () -> addContainers(role.putArray("initContainers"), "init", true));
        }
        sometimes(2, () -> spec.withObjectProperty("executor").put("instances", 1 + random.nextInt(5)));
        sometimes(
                5,
                () -> spec.putObject("dynamicAllocation").put("enabled", true).put("maxExecutors", 12));
        return resource("sparkoperator.k8s.io/v1beta2", spec);
    }

    private ObjectNode apache() {
        String file = mainFile();
        ObjectNode spec =
                object().put(file.endsWith(".jar") ? "jars" : file.endsWith(".py") ? "pyFiles" : "sparkRFiles", file);
        spec.putObject("runtimeVersions").put("sparkVersion", "4.0.1");
        spec.set("sparkConf", conf);
        for (String role : List.of("driver", "executor")) {
            ObjectNode pod =
                    spec.putObject(role + "Spec").putObject("podTemplateSpec").putObject("spec");
            ArrayNode containers = pod.putArray("containers");
            ObjectNode spark = containers.addObject().put("name", "spark-kubernetes-" + role);
            sometimes(3, () -> spark.withObject("/resources/requests")
                    .put("cpu", "9")
                    .put("memory", "9Gi"));
            sometimes(2, () -> addContainers(containers, "sidecar", false));
            sometimes(2, () -> addContainers(pod.putArray("initContainers"), "init", true));
            sometimes(5, () -> pod.putObject("overhead").put("cpu", "250m").put("memory", "120Mi"));
        }
        return resource("spark.apache.org/v1", spec);
    }

    private ObjectNode watsonx() {
        ObjectNode payload = object();
        sometimes(3, () -> conf.put("ae.spark.executor.count", oneOf(COUNTS)));
        sometimes(5, () -> conf.put("ae.spark.autoscale.enable", "true"));
        sometimes(8, () -> payload.put("deploy_mode", "local"));
        payload.putObject("application_details").put("application", mainFile()).set("conf", conf);
        return payload;
    }

    private void addContainers(ArrayNode list, String prefix, boolean init) {
        for (int left = 1 + random.nextInt(3); left > 0; left--) {
            ObjectNode container = list.addObject().put("name", prefix + left).put("image", "helper");
            container
                    .putObject("resources")
                    .putObject(oneOf(List.of("requests", "limits")))
                    .put("cpu", oneOf(CPUS))
                    .put("memory", oneOf(List.of("64Mi", "1G", "12Gi", "129e6", "1000000")));
            if (init) {
                sometimes(2, () -> container.put("restartPolicy", "Always"));
            }
        }
    }

    private String mainFile() {
        return "local:///app." + oneOf(List.of("jar", "py", "R"));
    }

    private static ObjectNode resource(String apiVersion, ObjectNode spec) {
        ObjectNode resource = object().put("apiVersion", apiVersion).put("kind", "SparkApplication");
        resource.putObject("metadata").put("name", "pi");
        return resource.set("spec", spec);
    }

    private void sometimes(int oneIn, Runnable step) {
        if (random.nextInt(oneIn) == 0) {
            step.run();
        }
    }

    private String oneOf(List<String> values) {
        return values.get(random.nextInt(values.size()));
    }

    private static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }
}
