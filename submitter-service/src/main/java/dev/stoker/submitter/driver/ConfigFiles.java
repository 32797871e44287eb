package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.Secrets;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The two files that the driver reads, {@code spark.properties} and the executors' pod template, and the object that
 * holds them: what Spark's {@code Client.run} adds to the builder's result.
 *
 * <p>That object is a ConfigMap, unless something in the files looks secret. Spark reads one properties file only, so
 * both files then move to a Secret, and the ConfigMap keeps the other settings for people to read.
 */
final class ConfigFiles {
    private static final String CONF_FOLDER = "/opt/spark/conf";
    private static final String PROPERTIES = "spark.properties";
    private static final String TEMPLATE_FOLDER = "/opt/spark/pod-template";
    private static final String TEMPLATE_FILE = "pod-spec-template.yml";
    private static final String TEMPLATE_KEY = "podspec-configmap-key";
    private static final Map<String, String> VARIABLE_PREFIXES =
            Map.of("driver", "spark.kubernetes.driverEnv.", "executor", "spark.executorEnv.");
    private static final Pattern SECRET_KEY = Pattern.compile("[-.\\w]{1,200}");

    private final AttemptIdentity identity;
    private final String name;
    private final Map<String, String> secretEntries = new TreeMap<>();

    ConfigFiles(AttemptIdentity identity) {
        this.identity = identity;
        this.name = identity.name("driver-conf");
    }

    /** Turns settings that would put a secret value into a pod's environment into references to the Secret. */
    void referToSecretVariables(Map<String, String> settings) {
        VARIABLE_PREFIXES.forEach((role, prefix) -> {
            for (String key :
                    settings.keySet().stream().filter(k -> k.startsWith(prefix)).toList()) {
                String variable = key.substring(prefix.length());
                String value = settings.getOrDefault(key, "");
                if (Secrets.isSecret(key, value) && canBeReference(variable, value, settings)) {
                    secretEntries.put(role + "." + variable, value);
                    settings.remove(key);
                    settings.put(
                            "spark.kubernetes." + role + ".secretKeyRef." + variable,
                            name + ":" + role + "." + variable);
                }
            }
        });
    }

    /** Mounts the files in the driver, and returns the objects to create. The one that is mounted comes last. */
    List<ObjectNode> mount(RolePod driver, RolePod executor, Map<String, String> properties) {
        properties.put("spark.kubernetes.executor.podTemplateFile", TEMPLATE_FOLDER + "/" + TEMPLATE_FILE);
        Map<String, String> files = Map.of(
                PROPERTIES, text(properties), TEMPLATE_KEY, executor.pod().toPrettyString());
        Map<String, String> open = new TreeMap<>(properties);
        boolean secretSettings = open.entrySet().removeIf(entry -> Secrets.isSecret(entry.getKey(), entry.getValue()));
        ObjectNode configMap = identity.newObject("v1", "ConfigMap", name).put("immutable", true);
        if (!secretSettings && secretEntries.isEmpty() && !hasSecretVariable(executor.pod())) {
            JsonEdits.putAll(configMap, "data", files);
            mountFrom(configMap, driver);
            return List.of(configMap);
        }
        configMap.putObject("data").put(PROPERTIES, text(open));
        ObjectNode secret = identity.newObject("v1", "Secret", name).put("immutable", true);
        secretEntries.putAll(files);
        secretEntries.forEach((key, value) -> secret.withObjectProperty("data")
                .put(key, Base64.getEncoder().encodeToString(value.getBytes(StandardCharsets.UTF_8))));
        mountFrom(secret, driver);
        return List.of(configMap, secret);
    }

    private static void mountFrom(ObjectNode source, RolePod driver) {
        driver.mount("pod-template-volume", source, TEMPLATE_KEY, TEMPLATE_FOLDER, TEMPLATE_FILE);
        driver.mount("spark-conf-volume-driver", source, PROPERTIES, CONF_FOLDER, PROPERTIES);
        // A later variable beats an earlier one, and a manifest's sparkConfigMap must take effect.
        if (!driver.setsVariable("SPARK_CONF_DIR")) {
            driver.container()
                    .withArrayProperty("env")
                    .addObject()
                    .put("name", "SPARK_CONF_DIR")
                    .put("value", CONF_FOLDER);
        }
    }

    /** The kubelet expands {@code $(X)} in literal values only, and only from the variables that come before. */
    private static boolean canBeReference(String variable, String value, Map<String, String> settings) {
        return SECRET_KEY.matcher(variable).matches()
                && !value.contains("$(")
                && settings.values().stream().noneMatch(other -> other.contains("$(" + variable + ")"));
    }

    private static boolean hasSecretVariable(JsonNode pod) {
        return pod.findValues("env").stream()
                .flatMap(JsonNode::valueStream)
                .anyMatch(variable -> variable.hasNonNull("value")
                        && Secrets.isSecret(
                                variable.path("name").asText(),
                                variable.path("value").asText()));
    }

    /** Sorted, and without the date that {@link Properties} puts first. Each entry takes exactly one line. */
    private static String text(Map<String, String> settings) {
        Properties properties = new Properties();
        properties.putAll(settings);
        StringWriter text = new StringWriter();
        try {
            properties.store(text, null);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return text.toString().lines().skip(1).sorted().collect(Collectors.joining("\n", "", "\n"));
    }
}
