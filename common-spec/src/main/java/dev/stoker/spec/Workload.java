package dev.stoker.spec;

import io.soabase.recordbuilder.core.RecordBuilder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Everything that shapes the pods. What Spark has a setting for is in {@code conf}; the rest is in a pod template.
 *
 * @param mainFile the main jar or script; absent for a main class that is already on the image's class path
 * @param conf Spark settings, dependencies ({@code spark.jars} and the like) and the image included
 * @param podName the driver pod's name
 * @param configMaps ConfigMaps to create with the driver, owned by it
 * @param exposures Services, Ingresses and routes to the driver, the Spark UI's among them where the manifest shapes it
 * @param conventions absent in what format version 1 stored, which follows none
 */
@RecordBuilder
@RecordBuilder.Options(addStaticBuilder = false)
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
        boolean driverDisruptionBudget,
        @Nullable Conventions conventions,
        @Nullable Upload upload)
        implements WorkloadBuilder.With {
    /** The kubelet turns {@code $$} into {@code $} and expands {@code $(X)}; any other {@code $} stays. */
    private static final Pattern EXPANDED_DOLLAR = Pattern.compile("\\$(?=[$(])");

    public Workload {
        arguments = List.copyOf(arguments);
        conf = ImmutableCopies.sorted(conf);
        configMaps = List.copyOf(configMaps);
        exposures = List.copyOf(exposures);
    }

    /** A workload without conventions and without an upload. */
    public Workload(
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
        this(
                language,
                mainClass,
                mainFile,
                arguments,
                proxyUser,
                sparkVersion,
                conf,
                podName,
                driver,
                executor,
                configMaps,
                exposures,
                batchScheduling,
                driverDisruptionBudget,
                null,
                null);
    }

    /** The conventions that hold. */
    public Conventions follows() {
        return Objects.requireNonNullElse(conventions, Conventions.NONE);
    }

    /** A word of the program's command line as the pod must hold it. */
    public String inPod(String argument) {
        return follows().expandsArguments()
                ? argument
                : EXPANDED_DOLLAR.matcher(argument).replaceAll("\\$\\$");
    }

    /** Whether the UI is to have a Service that nothing needs before the driver runs, since the manifest is silent on it. */
    public boolean wantsPlainUiService() {
        return follows().kubeflowNames() && exposures.stream().noneMatch(Exposure::sparkUi);
    }

    /** What kind of program the main file is. */
    public enum Language {
        JVM,
        PYTHON,
        R
    }
}
