package dev.stoker.submitter;

import dev.stoker.events.AttemptId;
import dev.stoker.events.DriverOrder;
import dev.stoker.events.DriverReport;
import dev.stoker.events.Launch;
import dev.stoker.events.RecordJson;
import dev.stoker.events.UnreadableRecordException;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.Workload;
import dev.stoker.submitter.driver.DriverFactory;
import dev.stoker.submitter.driver.DriverObjects;
import dev.stoker.submitter.spark.UnbuildableException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jboss.logging.Logger;

/** Loads Spark's classes and the JSON bindings by building a driver that is never created. */
final class DriverWarmUp {
    private static final Logger LOG = Logger.getLogger(DriverWarmUp.class);

    private DriverWarmUp() {}

    static void run(DriverFactory factory) {
        AttemptId id = new AttemptId("default", "warm-up", "warm-up", 1);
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
        } catch (UnbuildableException e) {
            LOG.warn("Spark refuses the default settings by themselves: check stoker.submitter.spark-defaults");
        } catch (UnreadableRecordException e) {
            throw new IllegalStateException(e);
        }
    }
}
