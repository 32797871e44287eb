package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.BatchScheduling;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import dev.stoker.spec.sizing.ContainerSize;
import dev.stoker.spec.sizing.PodRequests;
import dev.stoker.spec.sizing.Quantities;
import dev.stoker.spec.sizing.SparkSizes;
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
    private final ContainerSize size;
    private final int executors;

    GangScheduling(
            BatchScheduling scheduling,
            RolePod driver,
            RolePod executor,
            Map<String, String> properties,
            SparkSizes sizes) {
        this.scheduling = scheduling;
        this.driver = driver;
        this.executor = executor;
        this.properties = properties;
        this.size = sizes.executor();
        this.executors = sizes.initialExecutors();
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
            Map<String, BigDecimal> total = PodRequests.of(driver.spec());
            executorRequests()
                    .forEach((resource, amount) ->
                            total.merge(resource, amount.multiply(BigDecimal.valueOf(executors)), BigDecimal::add));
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
        addTaskGroup(groups, "spark-driver", driver, 1, PodRequests.of(driver.spec()));
        if (executors > 0) {
            ObjectNode group = addTaskGroup(groups, "spark-executor", executor, executors, executorRequests());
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
        Map<String, BigDecimal> fromSpark = new TreeMap<>(size.requests());
        Map<String, String> custom = settingsUnder("spark.executor.resource.");
        custom.forEach((key, vendor) -> {
            if (key.endsWith(".vendor")) {
                String resource = key.substring(0, key.lastIndexOf('.'));
                String name = vendor + "/" + resource;
                fromSpark.put(name, Quantities.amount(name, custom.getOrDefault(resource + ".amount", "0")));
            }
        });
        return PodRequests.of(executor.spec(), executor.container().path("name").asText(), fromSpark);
    }

    private static Map<String, String> quantities(Map<String, BigDecimal> amounts) {
        Map<String, String> quantities = new TreeMap<>();
        amounts.forEach((resource, amount) -> quantities.put(
                resource,
                resource.equals(PodRequests.MEMORY)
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
