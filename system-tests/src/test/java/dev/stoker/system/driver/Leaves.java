package dev.stoker.system.driver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import dev.stoker.events.RecordJson;
import io.fabric8.kubernetes.api.model.ConfigMap;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.api.model.Service;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.io.IOException;
import java.io.StringReader;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.SortedMap;
import java.util.TreeMap;

/** A namespace's one driver as paths and values: its pod, Service, properties and executor template. */
final class Leaves {
    private final SortedMap<String, String> leaves = new TreeMap<>();

    private Leaves() {}

    /** What is drawn by lot, or is the namespace, is replaced by a word. */
    static SortedMap<String, String> of(KubernetesClient client, String namespace) throws IOException {
        Pod pod = client.pods().inNamespace(namespace).list().getItems().get(0);
        Service service =
                client.services().inNamespace(namespace).list().getItems().get(0);
        Map<String, String> files = new TreeMap<>();
        Leaves found = new Leaves();
        for (ConfigMap map : client.configMaps().inNamespace(namespace).list().getItems()) {
            if (!map.getMetadata().getOwnerReferences().isEmpty()) {
                files.putAll(map.getData());
            }
        }
        found.add("pod", asked(pod));
        found.add("service", asked(service));
        if (files.containsKey("podspec-configmap-key")) {
            found.add("template", new YAMLMapper().readTree(files.get("podspec-configmap-key")));
        }
        Properties properties = new Properties();
        properties.load(new StringReader(files.get("spark.properties")));
        found.add("properties", RecordJson.mapper().valueToTree(properties));

        String prefix = service.getMetadata().getName().replace("-driver-svc", "");
        found.leaves.replaceAll((path, value) -> value.replace(prefix, "PREFIX")
                .replace(pod.getMetadata().getLabels().get("spark-app-selector"), "APPLICATION-ID")
                .replace(pod.getMetadata().getUid(), "POD-UID")
                .replace(namespace, "NAMESPACE")
                .replaceAll("/var/data/spark-[-0-9a-f]+", "SCRATCH"));
        return found.leaves;
    }

    /** Without what the cluster has added since. */
    private static JsonNode asked(Object object) throws IOException {
        String json = RecordJson.mapper().writeValueAsString(object);
        // The volume of the service account's token has a name drawn by lot.
        ObjectNode tree =
                (ObjectNode) RecordJson.mapper().readTree(json.replaceAll("kube-api-access-[a-z0-9]{5}", "token"));
        tree.remove("status");
        tree.withObjectProperty("spec").remove("nodeName");
        tree.withObjectProperty("metadata")
                .remove(List.of("uid", "resourceVersion", "creationTimestamp", "managedFields", "selfLink"));
        return tree;
    }

    /** The items of a list are known by their names where they have them, and their order is a leaf of its own. */
    private void add(String path, JsonNode node) {
        if (node.isValueNode() || node.isEmpty()) {
            leaves.put(path, node.isValueNode() ? node.asText() : node.toString());
        } else if (node.isObject()) {
            node.forEachEntry((key, value) -> add(path + "/" + key, value));
        } else {
            for (int i = 0; i < node.size(); i++) {
                String name = node.get(i).path("name").asText(Integer.toString(i));
                leaves.merge(path, name, (before, next) -> before + "," + next);
                add(path + "/" + name, node.get(i));
            }
        }
    }
}
