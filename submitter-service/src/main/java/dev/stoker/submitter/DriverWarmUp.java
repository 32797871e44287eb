package dev.stoker.submitter;

import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverReport;
import dev.stoker.events.Launch;
import dev.stoker.events.RecordJson;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.service.SparkDefaultsReader;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.Secrets;
import dev.stoker.spec.Workload;
import dev.stoker.spec.sizing.SparkDefaults;
import dev.stoker.submitter.driver.DriverFactory;
import dev.stoker.submitter.driver.DriverObjects;
import dev.stoker.submitter.spark.UnbuildableException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Loads Spark's classes and the JSON bindings by building a driver that is never created, with each set of defaults. */
final class DriverWarmUp {
    /** No namespace has this name, so none has defaults under it. */
    private static final String NO_NAMESPACE = "warm.up";

    private DriverWarmUp() {}

    /** Returns a warning for each set of defaults that Spark refuses. */
    static List<String> run(DriverFactory factory, SparkDefaults defaults) {
        Optional<String> common = refusal(factory, NO_NAMESPACE, SparkDefaultsReader.INSTALLATION);
        if (common.isPresent()) {
            return List.of(common.get());
        }
        return defaults.namespaces().keySet().stream()
                .sorted()
                .flatMap(namespace -> refusal(factory, namespace, SparkDefaultsReader.sourceOf(namespace)).stream())
                .toList();
    }

    private static Optional<String> refusal(DriverFactory factory, String namespace, String source) {
        AttemptId id = new AttemptId(namespace, "warm-up", "warm-up", 1);
        Workload workload = new Workload(
                Workload.Language.JVM,
                "Main",
                "local:///main.jar",
                List.of("1"),
                null,
                "4.0.1",
                Map.of("spark.kubernetes.container.image", "spark", "spark.driver.memory", "1g"),
                "warm-up-driver",
                new PodShape(RecordJson.mapper().createObjectNode(), PodShape.DRIVER_CONTAINER, null),
                new PodShape(null, PodShape.EXECUTOR_CONTAINER, null),
                List.of(),
                List.of(),
                null,
                false);
        try {
            RecordJson.read(RecordJson.write(new DriverOrder.RunDriver(id, workload)), DriverOrder.class);
            DriverObjects driver = factory.build(id, workload);
            RecordJson.write(new Launch(id, driver.pod().toString(), "", true));
            RecordJson.write(new DriverReport.DriverCreated(id, Instant.EPOCH, "", "", "", driver.ui()));
            return Optional.empty();
        } catch (UnbuildableException e) {
            String reason = Secrets.scrub(String.valueOf(e.getMessage()), factory.secretValues(namespace, workload));
            return Optional.of(source + ": no driver can be built from these defaults by themselves. " + reason);
        } catch (UnreadableRecordException e) {
            throw new IllegalStateException(e);
        }
    }
}
