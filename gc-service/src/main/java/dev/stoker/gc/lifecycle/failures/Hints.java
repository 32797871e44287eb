package dev.stoker.gc.lifecycle.failures;

import dev.stoker.events.Cure;
import dev.stoker.spec.Format;
import org.jspecify.annotations.Nullable;

/** Says a {@link Cure} in the fields of each format. */
public final class Hints {
    private static final String SERVICE_ACCOUNT = "spark.kubernetes.authenticate.driver.serviceAccountName";

    private Hints() {}

    public static @Nullable String of(@Nullable Cure cure, Format format) {
        if (cure == null) {
            return null;
        }
        return switch (cure) {
            case DRIVER_MEMORY -> "Raise " + size(format, "driver.memory") + ", or collect less data on the driver.";
            case DRIVER_MEMORY_OVERHEAD -> "Raise " + size(format, "driver.memoryOverhead") + ".";
            case DRIVER_MAX_RESULT_SIZE ->
                "Collect less data on the driver, or raise " + setting(format, "spark.driver.maxResultSize") + ".";
            case EXECUTOR_MEMORY -> "Raise " + size(format, "executor.memory") + ", or use more partitions.";
            case EXECUTOR_MEMORY_OVERHEAD -> "Raise " + size(format, "executor.memoryOverhead") + ".";
            case PYTHON_MODULE ->
                "Install the module in the image, or add it to "
                        + field(format, "spec.deps.pyFiles", "spec.pyFiles", setting(format, "spark.submit.pyFiles"))
                        + ".";
            case JAR ->
                "Put its jar in the image, or add it to "
                        + field(
                                format,
                                "spec.deps.jars or spec.deps.packages",
                                "spec.jars",
                                "application_details.jars or application_details.packages")
                        + ".";
            case MAIN_CLASS ->
                "Check " + field(format, "spec.mainClass", "spec.mainClass", "application_details.class")
                        + ", and that the jar in " + mainFile(format) + " exists and has that class.";
            case MAIN_FILE -> "Check the path in " + mainFile(format) + ".";
            case SERVICE_ACCOUNT ->
                "Set " + (format == Format.KUBEFLOW ? "spec.driver.serviceAccount" : setting(format, SERVICE_ACCOUNT))
                        + " to an account that may manage pods, ConfigMaps, Services and PersistentVolumeClaims.";
            case UNKNOWN -> null;
        };
    }

    private static String mainFile(Format format) {
        return field(
                format, "spec.mainApplicationFile", "spec.jars or spec.pyFiles", "application_details.application");
    }

    /** kubeflow's fields for sizes have the names of Spark's settings. */
    private static String size(Format format, String name) {
        return format == Format.KUBEFLOW ? "spec." + name : setting(format, "spark." + name);
    }

    private static String setting(Format format, String name) {
        return name + " in " + field(format, "spec.sparkConf", "spec.sparkConf", "application_details.conf");
    }

    private static String field(Format format, String kubeflow, String apache, String watsonx) {
        return switch (format) {
            case KUBEFLOW -> kubeflow;
            case APACHE -> apache;
            case WATSONX -> watsonx;
        };
    }
}
