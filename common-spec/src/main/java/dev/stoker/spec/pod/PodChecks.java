package dev.stoker.spec.pod;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.kubernetes.Names;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Finds what Kubernetes will refuse in a role's pod, once Spark has added its part. For executors nothing else would
 * tell: the driver runs, and asks for them in vain. What a mutating webhook or a default setting may still mend is a
 * warning.
 */
public final class PodChecks {
    private final JsonNode template;
    private final FieldOrigins origins;
    private final String whose;
    private final List<SparkVolume> sparkVolumes;
    private final List<String> sparkPorts;

    /** @param role {@code driver} or {@code executor} */
    public PodChecks(String role, JsonNode template, FieldOrigins origins, List<SparkVolume> sparkVolumes) {
        this.template = template;
        this.origins = origins;
        this.whose = "the " + role + "'s pod";
        this.sparkVolumes = sparkVolumes;
        this.sparkPorts = role.equals("driver")
                ? List.of("driver-rpc-port", "blockmanager", "spark-ui")
                : List.of("blockmanager");
    }

    /** @param spark the template's container in which Spark runs */
    public void run(JsonNode spark) {
        Set<String> volumes = checkVolumes();
        Set<String> names = new HashSet<>();
        checkContainer(spark, true, volumes);
        names.add(spark.path("name").asText());
        for (String list : List.of("initContainers", "containers")) {
            for (JsonNode container : template.path("spec").path(list)) {
                if (isSame(container, spark)) {
                    continue;
                }
                if (!names.add(container.path("name").asText())) {
                    origins.of(container, "name").unexpected("a name that no other container of " + whose + " has");
                }
                checkContainer(container, false, volumes);
                PodRules.ownContainer(container, list.equals("initContainers"), origins);
            }
        }
        PodRules.pod(template, origins);
    }

    private Set<String> checkVolumes() {
        Set<String> names = new HashSet<>();
        for (SparkVolume own : sparkVolumes) {
            if (own.origin() != null && !Names.isDnsLabel(own.name())) {
                own.origin()
                        .fault("gives a volume the name " + Findings.brief(own.name())
                                + ": expected at most 63 lower-case letters, digits and '-'");
            }
            if (!names.add(own.name()) && own.origin() != null) {
                own.origin().fault(whose + " would have two volumes named " + own.name() + ": rename one");
            }
        }
        for (JsonNode volume : template.path("spec").path("volumes")) {
            String name = volume.path("name").asText();
            if (!names.add(name)) {
                origins.of(volume, "name")
                        .fault(whose + " would have two volumes named " + Findings.brief(name) + ": rename one");
            }
        }
        return names;
    }

    private void checkContainer(JsonNode container, boolean spark, Set<String> volumes) {
        Set<String> paths = new HashSet<>();
        Set<String> ports = new HashSet<>();
        if (spark) {
            for (SparkVolume own : sparkVolumes) {
                if (!paths.add(own.path()) && own.origin() != null) {
                    mountedTwice(own.origin(), own.path());
                }
            }
            ports.addAll(sparkPorts);
        }
        for (JsonNode mount : container.path("volumeMounts")) {
            String path = mount.path("mountPath").asText();
            if (!path.isEmpty() && !paths.add(path)) {
                mountedTwice(origins.of(mount, "mountPath"), path);
            }
            if (!volumes.contains(mount.path("name").asText())) {
                origins.of(mount, "name")
                        .warn(whose + " has no volume of this name, and is refused unless the cluster adds one");
            }
        }
        for (JsonNode port : container.path("ports")) {
            String name = port.path("name").asText();
            if (!name.isEmpty() && !ports.add(name)) {
                origins.of(port, "name")
                        .unexpected("a name that no other port of the container has, Spark's own included");
            }
        }
        PodRules.anyContainer(container, origins);
    }

    private void mountedTwice(Field origin, String path) {
        String other = sparkVolumes.stream()
                .filter(own -> own.origin() == null && own.path().equals(path))
                .map(own -> own.name().startsWith(SparkVolume.LOCAL_DIR)
                        ? "Spark mounts a scratch volume there, unless the name of yours starts with "
                                + SparkVolume.LOCAL_DIR
                        : "it is taken by the volume " + own.name() + ", so choose another")
                .findFirst()
                .orElse("give each a path of its own");
        origin.fault("Kubernetes refuses " + whose + " with two volumes at " + Findings.brief(path) + ": " + other);
    }

    /** Two containers may be equal, which is a fault to be found. */
    @SuppressWarnings("ReferenceEquality")
    private static boolean isSame(JsonNode one, JsonNode other) {
        return one == other;
    }
}
