package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.BatchScheduling;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import dev.stoker.submitter.spark.ExecutorSize;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Tells a batch scheduler that a driver and its first executors belong together, and what they need. */
final class GangScheduling {
    private static final String YUNIKORN = "yunikorn.apache.org/";
    private static final String VOLCANO_GROUP = "scheduling.k8s.io/group-name";
    private static final BigDecimal MEBIBYTE = BigDecimal.valueOf(1 << 20);

    private final BatchScheduling scheduling;
    private final RolePod driver;
    private final RolePod executor;
    private final Map<String, String> properties;
    private final ExecutorSize size;

    GangScheduling(BatchScheduling scheduling, RolePod driver, RolePod executor, Map<String, String> properties) {
        this.scheduling = scheduling;
        this.driver = driver;
        this.executor = executor;
        this.properties = properties;
        this.size = ExecutorSize.of(properties);
    }

    /** Marks both roles' pods, and returns the PodGroup where the scheduler has one. */
    List<ObjectNode> form(AttemptIdentity identity) {
        String group = identity.name("pg");
        return switch (scheduling.scheduler()) {
            case VOLCANO -> {
                List<RolePod> pods = assignTo("volcano");
                if (driver.pod().at("/metadata/annotations").has(VOLCANO_GROUP)) {
                    // As for kubeflow, a driver that names a group has brought its own.
                    yield List.of();
                }
                properties.remove(Role.EXECUTOR.kubernetes("annotation." + VOLCANO_GROUP));
                pods.forEach(pod -> pod.annotate(VOLCANO_GROUP, group));
                ObjectNode podGroup = podGroup(identity, "scheduling.volcano.sh/v1beta1", group);
                ObjectNode spec = podGroup.withObjectProperty("spec");
                JsonEdits.putIfAbsent(spec, "queue", scheduling.queue());
                JsonEdits.putIfAbsent(spec, "priorityClassName", scheduling.priorityClassName());
                yield List.of(podGroup);
            }
            case KUBE_SCHEDULER -> {
                assignTo("kube-scheduler").forEach(pod -> pod.label("scheduling.x-k8s.io/pod-group", group));
                yield List.of(podGroup(identity, "scheduling.x-k8s.io/v1alpha1", group));
            }
            case YUNIKORN -> {
                formTaskGroups(assignTo("yunikorn"));
                yield List.of();
            }
        };
    }

    private List<RolePod> assignTo(String scheduler) {
        properties.put(Role.EXECUTOR.kubernetes("scheduler.name"), scheduler);
        List<RolePod> pods = List.of(driver, executor);
        for (RolePod pod : pods) {
            pod.spec().put("schedulerName", scheduler);
            JsonEdits.putIfAbsent(pod.spec(), "priorityClassName", scheduling.priorityClassName());
        }
        return pods;
    }

    /** Its minimum is one member, since the executors exist only once the driver runs. */
    private ObjectNode podGroup(AttemptIdentity identity, String apiVersion, String name) {
        Map<String, String> resources = scheduling.resources();
        if (resources.isEmpty()) {
            Map<String, BigDecimal> total = requests(driver);
            executorRequests()
                    .forEach((resource, amount) ->
                            total.merge(resource, amount.multiply(BigDecimal.valueOf(size.count())), BigDecimal::add));
            resources = quantities(total);
        }
        ObjectNode podGroup = identity.newObject(apiVersion, "PodGroup", name);
        JsonEdits.putAll(podGroup.putObject("spec").put("minMember", 1), "minResources", resources);
        return podGroup;
    }

    private void formTaskGroups(List<RolePod> pods) {
        String queue = scheduling.queue();
        if (queue != null) {
            properties.remove(Role.EXECUTOR.kubernetes("label.queue"));
            pods.forEach(pod -> pod.label("queue", queue));
        }
        ArrayNode groups = JsonNodeFactory.instance.arrayNode();
        addTaskGroup(groups, "spark-driver", driver, 1, requests(driver));
        if (size.count() > 0) {
            ObjectNode group = addTaskGroup(groups, "spark-executor", executor, size.count(), executorRequests());
            // The driver will add these to each executor, and a placeholder must land where an executor can.
            for (String prefix : List.of(Settings.NODE_SELECTOR, Role.EXECUTOR.kubernetes("node.selector."))) {
                JsonEdits.putAll(group, "nodeSelector", settingsUnder(prefix));
            }
        }
        driver.annotate(YUNIKORN + "task-groups", groups.toString());
    }

    private static ObjectNode addTaskGroup(
            ArrayNode groups, String name, RolePod pod, int members, Map<String, BigDecimal> requests) {
        pod.annotate(YUNIKORN + "task-group-name", name);
        ObjectNode group = groups.addObject().put("name", name).put("minMember", members);
        JsonEdits.putAll(group, "minResource", quantities(requests));
        for (String field : List.of("nodeSelector", "tolerations", "affinity", "topologySpreadConstraints")) {
            if (!pod.spec().path(field).isEmpty()) {
                group.set(field, pod.spec().path(field).deepCopy());
            }
        }
        return group;
    }

    private Map<String, BigDecimal> executorRequests() {
        ObjectNode pod = executor.pod().deepCopy();
        ArrayNode containers = pod.withArray("/spec/containers");
        RolePod sized = new RolePod(pod, (ObjectNode) containers.get(containers.size() - 1));
        ObjectNode requests = sized.container().withObject("/resources/requests");
        requests.put("cpu", size.cpu()).put("memory", size.memoryMiB() + "Mi");
        Map<String, String> custom = settingsUnder("spark.executor.resource.");
        custom.forEach((key, vendor) -> {
            if (key.endsWith(".vendor")) {
                String resource = key.substring(0, key.lastIndexOf('.'));
                requests.put(vendor + "/" + resource, custom.getOrDefault(resource + ".amount", "0"));
            }
        });
        return requests(sized);
    }

    /**
     * A pod's requests as Kubernetes counts them: its containers and native sidecars together, or an init container with
     * the sidecars that started before it, whichever is more, and its overhead.
     */
    private static Map<String, BigDecimal> requests(RolePod pod) {
        Map<String, BigDecimal> running = new TreeMap<>();
        Map<String, BigDecimal> peak = new TreeMap<>();
        for (JsonNode init : pod.spec().path("initContainers")) {
            if (init.path("restartPolicy").asText().equals("Always")) {
                requestsOf(init).forEach((resource, amount) -> running.merge(resource, amount, BigDecimal::add));
            } else {
                requestsOf(init)
                        .forEach((resource, amount) -> peak.merge(
                                resource,
                                amount.add(running.getOrDefault(resource, BigDecimal.ZERO)),
                                BigDecimal::max));
            }
        }
        for (JsonNode container : pod.spec().path("containers")) {
            requestsOf(container).forEach((resource, amount) -> running.merge(resource, amount, BigDecimal::add));
        }
        running.forEach((resource, amount) -> peak.merge(resource, amount, BigDecimal::max));
        amounts(pod.spec().path("overhead"))
                .forEach((resource, amount) -> peak.merge(resource, amount, BigDecimal::add));
        return peak;
    }

    /** A limit stands in for a missing request. */
    private static Map<String, BigDecimal> requestsOf(JsonNode container) {
        Map<String, BigDecimal> own = amounts(container.at("/resources/limits"));
        own.putAll(amounts(container.at("/resources/requests")));
        return own;
    }

    private static Map<String, BigDecimal> amounts(JsonNode quantities) {
        Map<String, BigDecimal> amounts = new TreeMap<>();
        quantities.forEachEntry(
                (resource, amount) -> amounts.put(resource, Quantities.amount(resource, amount.asText())));
        return amounts;
    }

    private static Map<String, String> quantities(Map<String, BigDecimal> amounts) {
        Map<String, String> quantities = new TreeMap<>();
        amounts.forEach((resource, amount) -> quantities.put(
                resource,
                resource.equals("memory")
                        ? amount.divide(MEBIBYTE, 0, RoundingMode.CEILING).toPlainString() + "Mi"
                        : amount.stripTrailingZeros().toPlainString()));
        return quantities;
    }

    private Map<String, String> settingsUnder(String prefix) {
        Map<String, String> found = new TreeMap<>();
        properties.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                found.put(key.substring(prefix.length()), value);
            }
        });
        return found;
    }
}
