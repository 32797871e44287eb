package dev.stoker.spec.draft;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.Upload;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.kubernetes.Names;
import dev.stoker.spec.kubernetes.ObjectRules;
import dev.stoker.spec.kubernetes.Sizes;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * Finds what Kubernetes will refuse in a role's pod, once Spark has added its part. For executors nothing else would
 * tell: the driver runs, and asks for them in vain. What a mutating webhook or a default setting may still mend is a
 * warning.
 */
final class PodChecks {
    private static final List<String> DRIVER_PORTS = List.of("driver-rpc-port", "blockmanager", "spark-ui");

    private final PodDraft pod;
    private final Settings settings;
    private final String whose;
    private final List<SparkVolumes.Mounted> sparks;

    private PodChecks(PodDraft pod, Settings settings, List<String> defaultLocalDirs) {
        this.pod = pod;
        this.settings = settings;
        this.whose = "the " + pod.role().word() + "'s pod";
        this.sparks = new ArrayList<>(SparkVolumes.of(pod, settings, defaultLocalDirs));
    }

    static void run(Draft draft, boolean uploads) {
        Settings settings = draft.settings();
        PodDraft driver = draft.pod(Role.DRIVER);
        List<String> configured = SparkVolumes.configuredLocalDirs(settings);
        PodChecks driverChecks = new PodChecks(driver, settings, configured);
        if (uploads) {
            driverChecks.sparks.add(new SparkVolumes.Mounted(Upload.VOLUME, Upload.FOLDER, null));
        }
        driverChecks.run();
        if (settings.startsExecutors()) {
            // The driver builds the executors, and takes its own scratch folders for their default.
            List<String> inherited = SparkVolumes.localDirs(driver, settings);
            new PodChecks(draft.pod(Role.EXECUTOR), settings, inherited.isEmpty() ? configured : inherited).run();
        }
    }

    private void run() {
        Set<String> volumes = checkVolumes();
        Set<String> names = new HashSet<>();
        JsonNode spark = pod.currentContainer();
        checkContainer(spark, true, volumes);
        names.add(spark.path("name").asText());
        for (String list : List.of("initContainers", "containers")) {
            for (JsonNode container : pod.current().path(list)) {
                if (isSame(container, spark)) {
                    continue;
                }
                if (!names.add(container.path("name").asText())) {
                    pod.origin(container, "name").unexpected("a name that no other container of " + whose + " has");
                }
                checkContainer(container, false, volumes);
                ObjectRules.ownContainer(container, list.equals("initContainers"), pod::origin);
            }
        }
        ObjectRules.pod(pod.currentTemplate(), pod::origin);
        checkCores();
    }

    private Set<String> checkVolumes() {
        Set<String> names = new HashSet<>();
        for (SparkVolumes.Mounted own : sparks) {
            if (own.origin() != null && !Names.isDnsLabel(own.name())) {
                own.origin()
                        .fault("gives a volume the name " + Findings.brief(own.name())
                                + ": expected at most 63 lower-case letters, digits and '-'");
            }
            if (!names.add(own.name()) && own.origin() != null) {
                own.origin().fault(whose + " would have two volumes named " + own.name() + ": rename one");
            }
        }
        for (JsonNode volume : pod.current().path("volumes")) {
            String name = volume.path("name").asText();
            if (!names.add(name)) {
                pod.origin(volume, "name")
                        .fault(whose + " would have two volumes named " + Findings.brief(name) + ": rename one");
            }
        }
        return names;
    }

    private void checkContainer(JsonNode container, boolean spark, Set<String> volumes) {
        Set<String> paths = new HashSet<>();
        Set<String> ports = new HashSet<>();
        if (spark) {
            for (SparkVolumes.Mounted own : sparks) {
                if (!paths.add(own.path()) && own.origin() != null) {
                    mountedTwice(own.origin(), own.path());
                }
            }
            ports.addAll(pod.role() == Role.DRIVER ? DRIVER_PORTS : List.of("blockmanager"));
        }
        for (JsonNode mount : container.path("volumeMounts")) {
            String path = mount.path("mountPath").asText();
            if (!path.isEmpty() && !paths.add(path)) {
                mountedTwice(pod.origin(mount, "mountPath"), path);
            }
            if (!volumes.contains(mount.path("name").asText())) {
                pod.origin(mount, "name")
                        .warn(whose + " has no volume of this name, and is refused unless the cluster adds one");
            }
        }
        for (JsonNode port : container.path("ports")) {
            String name = port.path("name").asText();
            if (!name.isEmpty() && !ports.add(name)) {
                pod.origin(port, "name")
                        .unexpected("a name that no other port of the container has, Spark's own included");
            }
        }
        ObjectRules.anyContainer(container, pod::origin);
    }

    private void mountedTwice(Field origin, String path) {
        String other = sparks.stream()
                .filter(own -> own.origin() == null && own.path().equals(path))
                .map(own -> own.name().startsWith(SparkVolumes.LOCAL_DIR)
                        ? "Spark mounts a scratch volume there, unless the name of yours starts with "
                                + SparkVolumes.LOCAL_DIR
                        : "it is taken by the volume " + own.name() + ", so choose another")
                .findFirst()
                .orElse("give each a path of its own");
        origin.fault("Kubernetes refuses " + whose + " with two volumes at " + Findings.brief(path) + ": " + other);
    }

    private void checkCores() {
        Role role = pod.role();
        Settings.Setting limit = settings.find(role.kubernetes("limit.cores"));
        String request = settings.get(role.kubernetes("request.cores"));
        String wanted = Objects.requireNonNullElse(request == null ? settings.get(role.spark("cores")) : request, "1");
        if (limit == null || !Sizes.exceeds(wanted, limit.value())) {
            return;
        }
        String message = "Kubernetes refuses " + whose + " with a CPU limit below its request of " + wanted
                + ": raise the limit, or set a lower core request";
        if (request == null) {
            limit.origin().warn(message);
        } else {
            limit.origin().fault(message);
        }
    }

    /** Two containers may be equal, which is a fault to be found. */
    @SuppressWarnings("ReferenceEquality")
    private static boolean isSame(JsonNode one, JsonNode other) {
        return one == other;
    }
}
