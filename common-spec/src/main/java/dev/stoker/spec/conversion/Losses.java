package dev.stoker.spec.conversion;

import static java.util.Arrays.asList;

import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Exposure;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.Policy;
import dev.stoker.spec.Workload;
import dev.stoker.spec.draft.Settings;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Names each way in which a converted manifest reads differently from its source. The list comes from comparing the two
 * specs rather than from what a writer knows of itself, so a writer that forgets a field cannot drop it in silence.
 */
public final class Losses {
    private record Part(Function<ApplicationSpec, Object> value, String loss) {}

    private static final List<Part> PARTS = List.of(
            new Part(spec -> List.of(spec.labels(), spec.annotations()), "metadata: labels or annotations differ"),
            new Part(ApplicationSpec::suspend, "suspend: is left out"),
            workload(Workload::language, "language: the target tells it from the main file's ending"),
            workload(
                    w -> asList(
                            w.mainClass(),
                            w.mainFile(),
                            PortableWorkload.arguments(w),
                            w.proxyUser(),
                            w.sparkVersion()),
                    "program: main class, file, arguments, proxy user or Spark version differ"),
            workload(
                    w -> asList(w.driver().template(), w.executor().template()),
                    "pod templates: the Spark containers have the target's fixed names"),
            workload(
                    PortableWorkload::orderedVariables,
                    "driver.env: comes before Spark's variables and envVars, so it cannot override them or refer to them"),
            workload(
                    w -> asList(w.driver().memoryLimit(), w.executor().memoryLimit()),
                    "memoryLimit: is left out, so the limit is memory plus overhead"),
            workload(Workload::configMaps, "configMapSpecs: are left out; create these ConfigMaps yourself"),
            workload(w -> exposures(w, true), "sparkUIOptions: are left out, so the UI gets the server's defaults"),
            workload(
                    w -> exposures(w, false),
                    "driver Services: their ports are kept, but their Ingresses and routes are left out"),
            workload(
                    w -> Optional.ofNullable(w.batchScheduling()),
                    "batchScheduler: is left out with its queue and group; spark.kubernetes.scheduler.name"
                            + " names a scheduler without making a group"),
            workload(Workload::driverDisruptionBudget, "driverPodDisruptionBudget: is left out"),
            policy(
                    p -> List.of(p.restart(), p.retries()),
                    "retries: the target counts and spaces them its own way, and has the nearest limit and wait"),
            policy(Policy::executors, "instanceConfig: is left out, with the deadline for executors to start"),
            policy(
                    p -> Optional.ofNullable(p.deadlines().forceTerminationMillis()),
                    "forceTerminationGracePeriodMillis: is left out, so the server's setting holds"),
            policy(
                    p -> asList(p.retention().driver(), p.retention().driverMillis()),
                    "resourceRetainDurationMillis: is left out, so a kept driver stays as long as the application"),
            policy(
                    p -> asList(
                            p.deadlines().startMillis(),
                            p.deadlines().readyMillis(),
                            p.deadlines().runMillis(),
                            p.retention().ttlMillis(),
                            p.disruptionRetries()),
                    "deadlines and TTL: are rounded up to whole seconds"));

    /** The components of {@link Workload} and {@link PodShape} that are compared above, or that may differ. */
    private static final Set<String> HANDLED =
            Set.of(("language mainClass mainFile arguments proxyUser sparkVersion conf"
                            + " podName driver executor configMaps exposures batchScheduling driverDisruptionBudget conventions"
                            + " upload template container memoryLimit appended")
                    .split(" "));

    private Losses() {}

    /** The differences, in words; empty if the two run alike. Names and namespaces are not compared. */
    public static List<String> between(ApplicationSpec source, ApplicationSpec converted) {
        List<String> losses = new ArrayList<>();
        for (Part part : PARTS) {
            if (!part.value().apply(source).equals(part.value().apply(converted))) {
                losses.add(part.loss());
            }
        }
        Workload from = source.workload();
        Workload to = converted.workload();
        losses.addAll(ofOtherComponents("", from, to));
        losses.addAll(ofOtherComponents("driver.", from.driver(), to.driver()));
        losses.addAll(ofOtherComponents("executor.", from.executor(), to.executor()));
        Map<String, String> before = withDefaults(source);
        Map<String, String> after = withDefaults(converted);
        TreeSet<String> keys = new TreeSet<>(before.keySet());
        keys.addAll(after.keySet());
        keys.stream()
                .filter(key -> !Objects.equals(before.get(key), after.get(key)))
                .forEach(key -> losses.add(key + ": has another value"));
        return losses;
    }

    /** Reports a new component by its name, so that adding one needs no change here. */
    static <R extends Record> List<String> ofOtherComponents(String prefix, R source, R converted) {
        return Stream.of(source.getClass().getRecordComponents())
                .filter(component -> !HANDLED.contains(component.getName()))
                .filter(component -> !Objects.equals(valueOf(component, source), valueOf(component, converted)))
                .map(component -> prefix + component.getName() + ": is left out")
                .toList();
    }

    private static @Nullable Object valueOf(RecordComponent component, Record record) {
        try {
            return component.getAccessor().invoke(record);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("cannot read " + component, e);
        }
    }

    private static Map<String, String> withDefaults(ApplicationSpec spec) {
        Map<String, String> conf = PortableWorkload.settings(spec.workload());
        conf.putIfAbsent(Settings.INSTANCES, KubeflowWriter.DEFAULT_INSTANCES);
        return conf;
    }

    private static List<Exposure> exposures(Workload workload, boolean sparkUi) {
        return workload.exposures().stream()
                .filter(exposure -> exposure.sparkUi() == sparkUi)
                .toList();
    }

    private static Part workload(Function<Workload, Object> value, String loss) {
        return new Part(value.compose(ApplicationSpec::workload), loss);
    }

    private static Part policy(Function<Policy, Object> value, String loss) {
        return new Part(value.compose(ApplicationSpec::policy), loss);
    }
}
