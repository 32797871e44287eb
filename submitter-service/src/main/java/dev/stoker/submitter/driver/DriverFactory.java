package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.AttemptId;
import dev.stoker.events.SparkUi;
import dev.stoker.spec.ExtraConfigMap;
import dev.stoker.spec.Secrets;
import dev.stoker.spec.Workload;
import dev.stoker.spec.sizing.SparkSizes;
import dev.stoker.spec.sizing.UnreadableSizeException;
import dev.stoker.submitter.spark.SparkBuilder;
import dev.stoker.submitter.spark.UnbuildableException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Builds the driver that {@code spark-submit} would have made, and what the manifest asks for around it. */
public final class DriverFactory {
    private final DriverDefaults defaults;

    public DriverFactory(DriverDefaults defaults) {
        this.defaults = defaults;
        if (defaults.ingressUrlFormat() != null) {
            // A faulty pattern stops the service at its start, instead of failing every application.
            IngressUrl.of(
                    defaults.ingressUrlFormat(), AttemptIdentity.of("", new AttemptId("namespace", "name", "uid", 1)));
        }
    }

    /** The secret values that a workload's pods get: its own, and those of its namespace's default settings. */
    public Set<String> secretValues(String namespace, Workload workload) {
        Set<String> values = new HashSet<>(Secrets.valuesOf(workload));
        values.addAll(Secrets.valuesOf(defaults.sparkSettings().of(namespace)));
        return values;
    }

    /** Throws {@link UnbuildableException} for a workload that Spark would refuse. */
    public DriverObjects build(AttemptId id, Workload workload) {
        try {
            return assemble(id, workload);
        } catch (UnreadableSizeException e) {
            throw new UnbuildableException(e.reason(), e);
        }
    }

    private DriverObjects assemble(AttemptId id, Workload workload) {
        AttemptIdentity identity = AttemptIdentity.of(defaults.installation(), id);
        RolePod driver = RolePod.of(workload.driver());
        RolePod executor = RolePod.of(workload.executor());
        ConfigFiles files = new ConfigFiles(identity);
        Exposures exposures = new Exposures(identity, defaults, workload);

        Map<String, String> settings =
                SubmitSettings.of(identity, workload, defaults.sparkSettings().of(id.namespace()), driver, executor);

        RestrictedPodSecurity.apply(settings, driver);
        RestrictedPodSecurity.apply(settings, executor);
        files.referToSecretVariables(settings);
        exposures.addSettings(settings);
        SparkBuilder.Built built =
                SparkBuilder.build(workload, settings, identity.sparkApplicationId(), identity.prefix());
        Map<String, String> properties = built.properties();

        driver.add(built.pod(), built.container(), mountsLocalDirs(settings));
        SubmitSettings.command(workload).forEach(driver.container().withArrayProperty("args")::add);
        // Spark would expand ${...} in the name, and the pod must have the one that gc ordered.
        driver.pod().withObjectProperty("metadata").put("name", workload.podName());
        identity.mark(driver.pod());
        MemoryLimits.apply(workload, driver, properties);

        List<ObjectNode> owned = new ArrayList<>();
        if (workload.batchScheduling() != null) {
            SparkSizes sizes = new SparkSizes(workload, properties);
            owned.addAll(
                    new GangScheduling(workload.batchScheduling(), driver, executor, properties, sizes).form(identity));
        }
        built.resources().forEach(resource -> owned.add(identity.mark(resource)));
        workload.configMaps().forEach(extra -> owned.add(configMap(identity, extra)));
        SparkUi ui = exposures.build(built.service(), properties);
        owned.addAll(exposures.objects());
        if (workload.driverDisruptionBudget()) {
            owned.add(disruptionBudget(identity));
        }
        if (workload.upload() != null) {
            owned.add(UploadedFiles.deliver(workload.upload(), identity, driver));
        }
        owned.addAll(files.mount(driver, executor, properties));
        driver.moveToEnd(workload.driver());
        ObjectNode gate = owned.remove(owned.size() - 1);
        return new DriverObjects(
                driver.pod(), List.copyOf(owned), gate, identity.sparkApplicationId(), ui, exposures.later());
    }

    private static boolean mountsLocalDirs(Map<String, String> settings) {
        return settings.keySet().stream()
                .anyMatch(
                        key -> key.startsWith("spark.kubernetes.driver.volumes.") && key.contains(".spark-local-dir-"));
    }

    private static ObjectNode configMap(AttemptIdentity identity, ExtraConfigMap extra) {
        ObjectNode configMap = identity.newObject("v1", "ConfigMap", extra.name());
        ObjectNode metadata = configMap.withObjectProperty("metadata");
        JsonEdits.putAll(metadata, "labels", extra.labels());
        JsonEdits.putAll(metadata, "annotations", extra.annotations());
        JsonEdits.putAll(configMap, "data", extra.data());
        return identity.mark(configMap);
    }

    private static ObjectNode disruptionBudget(AttemptIdentity identity) {
        ObjectNode budget = identity.newObject("policy/v1", "PodDisruptionBudget", identity.name("driver-pdb"));
        budget.putObject("spec")
                .put("minAvailable", 1)
                .putObject("selector")
                .set("matchLabels", identity.driverSelector());
        return budget;
    }
}
