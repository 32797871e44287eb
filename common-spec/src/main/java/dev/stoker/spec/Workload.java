package dev.stoker.spec;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Everything that shapes the pods. What Spark has a setting for is in {@code conf}; the rest is in a pod template.
 *
 * @param mainFile the main jar or script; absent for a main class that is already on the image's class path
 * @param conf Spark settings, dependencies ({@code spark.jars} and the like) and the image included
 * @param podName the driver pod's name
 * @param configMaps ConfigMaps to create with the driver, owned by it
 * @param exposures Services, Ingresses and routes to the driver, the Spark UI's among them where the manifest shapes it
 */
public record Workload(
        Language language,
        @Nullable String mainClass,
        @Nullable String mainFile,
        List<String> arguments,
        @Nullable String proxyUser,
        @Nullable String sparkVersion,
        Map<String, String> conf,
        String podName,
        PodShape driver,
        PodShape executor,
        List<ExtraConfigMap> configMaps,
        List<Exposure> exposures,
        @Nullable BatchScheduling batchScheduling,
        boolean driverDisruptionBudget) {

    public Workload {
        arguments = List.copyOf(arguments);
        conf = Frozen.sorted(conf);
        configMaps = List.copyOf(configMaps);
        exposures = List.copyOf(exposures);
    }

    /** What kind of program the main file is. */
    public enum Language {
        JVM,
        PYTHON,
        R
    }
}
