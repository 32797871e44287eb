package dev.stoker.system.harness;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.RecordJson;
import java.util.List;
import java.util.Map;

/** A manifest as a JSON tree that tests change by JSON pointer. */
public final class Manifest {
    public static final String IMAGE = "stoker/examples:0.1.0";
    public static final String JAR = "local:///opt/stoker/examples/stoker-examples.jar";

    private final ObjectNode tree = RecordJson.mapper().createObjectNode();

    private Manifest(String apiVersion, String namespace, String name) {
        with("/apiVersion", apiVersion).with("/kind", "SparkApplication");
        with("/metadata", Map.of("namespace", namespace, "name", name));
        with("/spec/mainClass", "dev.stoker.examples.Pi");
    }

    public static Manifest kubeflow(String namespace, String name) {
        return new Manifest("sparkoperator.k8s.io/v1beta2", namespace, name)
                .with("/spec/type", "Java")
                .with("/spec/mode", "cluster")
                .with("/spec/image", IMAGE)
                .with("/spec/sparkVersion", "4.0.1")
                .with("/spec/mainApplicationFile", JAR)
                .with("/spec/driver", Map.of("cores", 1, "memory", "512m", "serviceAccount", "spark"))
                .with("/spec/executor", Map.of("cores", 1, "memory", "512m", "instances", 1));
    }

    public static Manifest apache(String namespace, String name) {
        return new Manifest("spark.apache.org/v1", namespace, name)
                .with("/spec/jars", JAR)
                .with("/spec/runtimeVersions/sparkVersion", "4.0.1")
                .conf("spark.kubernetes.container.image", IMAGE)
                .conf("spark.kubernetes.authenticate.driver.serviceAccountName", "spark");
    }

    public static Manifest queue(String namespace, String name, Map<String, ?> limits) {
        return new Manifest("stoker.dev/v1", namespace, name)
                .with("/kind", "SparkQueue")
                .with("/spec", limits);
    }

    /** Turns a kubeflow application into a schedule, with its spec as the template. */
    public Manifest scheduled(String cron) {
        return with("/kind", "ScheduledSparkApplication")
                .with("/spec", Map.of("schedule", cron, "template", tree.get("spec")));
    }

    /** Sets the value at a pointer such as {@code /spec/restartPolicy/type}; maps and lists become JSON. */
    public Manifest with(String pointer, Object value) {
        int last = pointer.lastIndexOf('/');
        tree.withObject(JsonPointer.compile(pointer.substring(0, last)))
                .set(pointer.substring(last + 1), RecordJson.mapper().valueToTree(value));
        return this;
    }

    public Manifest conf(String key, String value) {
        tree.withObject("/spec/sparkConf").put(key, value);
        return this;
    }

    public Manifest annotation(String key, String value) {
        tree.withObject("/metadata/annotations").put(key, value);
        return this;
    }

    public Manifest label(String key, String value) {
        tree.withObject("/metadata/labels").put(key, value);
        return this;
    }

    /** What the scripted node does with each attempt's driver: see {@link Script}. */
    public Manifest script(String scripts) {
        return conf("spark.kubernetes.driver.annotation." + Script.ANNOTATION, scripts);
    }

    /** Has a kubeflow application retried that often, at first a second after its failed attempt began. */
    public Manifest retries(int count) {
        return with(
                "/spec/restartPolicy",
                Map.of("type", "OnFailure", "onFailureRetries", count, "onFailureRetryInterval", 1));
    }

    /** Sends the driver of a kubeflow manifest to a dedicated node. */
    public Manifest onNode(ScriptedNode node) {
        return with("/spec/driver/nodeSelector", Map.of(ScriptedNode.DEDICATED, node.name()))
                .with("/spec/driver/tolerations", List.of(Map.of("key", ScriptedNode.DEDICATED, "operator", "Exists")));
    }

    public JsonNode tree() {
        return tree.deepCopy();
    }

    /** Its JSON. */
    @Override
    public String toString() {
        return tree.toString();
    }
}
