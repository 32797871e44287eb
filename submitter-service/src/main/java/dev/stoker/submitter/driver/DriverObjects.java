package dev.stoker.submitter.driver;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.SparkUi;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Everything to create for one attempt, as Kubernetes JSON that lacks only the owner references.
 *
 * @param attachments the Service and whatever else the pod owns, but for the gate
 * @param gate the ConfigMap or Secret with {@code spark.properties}: the pod cannot start until it exists
 * @param ui absent where the Spark UI is switched off
 * @param later absent where nothing waits for the driver to run
 */
public record DriverObjects(
        ObjectNode pod,
        List<ObjectNode> attachments,
        ObjectNode gate,
        String sparkApplicationId,
        @Nullable SparkUi ui,
        @Nullable UiService later) {
    /** The label that names the application on what kubeflow's operator makes, and on what stands in for that. */
    public static final String KUBEFLOW_NAME_LABEL = "sparkoperator.k8s.io/app-name";

    /** A Service for the UI, and where the UI is once that exists. */
    public record UiService(ObjectNode service, SparkUi ui) {}
}
