package dev.stoker.spec.conversion;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Exposure;
import dev.stoker.spec.ExtraConfigMap;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.Policy;
import dev.stoker.spec.Retries;
import dev.stoker.spec.Workload;
import dev.stoker.spec.apache.ApacheFormat;
import dev.stoker.spec.apache.Routes;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.draft.PolicyAnnotations;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.kubernetes.Metadata;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Writes Apache's shape: nearly everything in {@code sparkConf}, the rest in pod templates and tolerations. */
public final class ApacheWriter extends SpecWriter {

    @Override
    public String apiVersion() {
        return ApacheFormat.API_VERSION;
    }

    @Override
    public ObjectNode spec(ApplicationSpec application) {
        Workload workload = application.workload();
        ObjectNode spec = Trees.object();
        put(spec, "mainClass", workload.mainClass());
        put(spec, mainFileField(workload), workload.mainFile());
        put(spec, "driverArgs", PortableWorkload.arguments(workload));
        put(spec, "proxyUser", workload.proxyUser());

        RemainingSettings settings = new RemainingSettings(application, workload.conf());
        ObjectNode templates = Trees.object();
        template(Role.DRIVER, workload.driver(), templates, settings);
        template(Role.EXECUTOR, workload.executor(), templates, settings);
        settings.moveRest(spec);
        spec.setAll(templates);

        for (ExtraConfigMap configMap : workload.configMaps()) {
            ObjectNode entry = spec.withArrayProperty("configMapSpecs").addObject();
            entry.put("name", configMap.name()).setAll(Metadata.of(configMap.labels(), configMap.annotations()));
            configMap.data().forEach(entry.putObject("data")::put);
        }
        workload.exposures().stream()
                .filter(exposure -> !exposure.sparkUi())
                .forEach(exposure -> route(exposure, spec));
        put(spec, "applicationTolerations", tolerations(application.policy()));
        if (workload.sparkVersion() != null) {
            spec.putObject("runtimeVersions").put("sparkVersion", workload.sparkVersion());
        }
        if (application.suspend()) {
            spec.put("suspend", true);
        }
        return spec;
    }

    private static String mainFileField(Workload workload) {
        if (String.valueOf(workload.mainFile()).contains(",")) {
            return "mainApplicationFile";
        }
        return switch (workload.language()) {
            case JVM -> "jars";
            case PYTHON -> "pyFiles";
            case R -> "sparkRFiles";
        };
    }

    private static void template(Role role, PodShape pod, ObjectNode target, RemainingSettings settings) {
        JsonNode template = pod.template();
        if (template != null) {
            target.putObject(role.word() + "Spec").set("podTemplateSpec", template);
            settings.add(role.kubernetes("podTemplateContainerName"), pod.container());
        }
    }

    private static void route(Exposure exposure, ObjectNode spec) {
        // An Ingress without rules would take every host's traffic, so one that only has a URL is left out.
        JsonNode route = exposure.url() == null ? exposure.route() : null;
        String wanted = route == null ? "Ingress" : route.path("kind").asText();
        Routes.Kind kind = Routes.KINDS.stream()
                .filter(candidate -> candidate.kind().equals(wanted))
                .findFirst()
                .orElseThrow();
        ObjectNode entry = spec.withArrayProperty(kind.list()).addObject();
        entry.set("serviceMetadata", exposure.service().get("metadata"));
        entry.set("serviceSpec", exposure.service().get("spec"));
        if (route != null) {
            entry.set(kind.prefix() + "Metadata", route.get("metadata"));
            entry.set(kind.prefix() + "Spec", route.get("spec"));
        }
    }

    private static ObjectNode tolerations(Policy policy) {
        ObjectNode tolerations = Trees.object();
        if (policy.restart() != Policy.Restart.NEVER) {
            tolerations.set("restartConfig", restartConfig(policy));
        }
        put(tolerations, "applicationTimeoutConfig", timeouts(policy));
        Policy.Executors executors = policy.executors();
        if (!executors.equals(Policy.Executors.NONE)) {
            tolerations
                    .putObject("instanceConfig")
                    .put("initExecutors", executors.initial())
                    .put("minExecutors", executors.minimum())
                    .put("maxExecutors", executors.maximum());
        }
        Policy.Retention retention = policy.retention();
        if (retention.driver() != Policy.Retain.NEVER) {
            tolerations.put(
                    "resourceRetainPolicy", PolicyAnnotations.wordFor(PolicyAnnotations.RETAIN, retention.driver()));
        }
        put(tolerations, "resourceRetainDurationMillis", retention.driverMillis());
        put(tolerations, "ttlAfterStopMillis", retention.ttlMillis());
        return tolerations;
    }

    private static ObjectNode restartConfig(Policy policy) {
        Budget budget = Budget.of(policy);
        ObjectNode config = Trees.object()
                .put("restartPolicy", PolicyAnnotations.wordFor(PolicyAnnotations.RESTART, policy.restart()))
                .put("maxRestartAttempts", budget.retries())
                .put("restartBackoffMillis", budget.waitMillis());
        if (policy.retries() instanceof Retries.Constant finer) {
            put(config, "restartCounterResetMillis", finer.counterResetMillis());
            put(config, "maxRestartOnFailure", finer.maxOnFailure());
            put(config, "restartBackoffMillisForFailure", finer.failureBackoffMillis());
            put(config, "maxRestartOnSchedulingFailure", finer.maxOnSchedulingFailure());
            put(config, "restartBackoffMillisForSchedulingFailure", finer.schedulingBackoffMillis());
        }
        return config;
    }

    private static ObjectNode timeouts(Policy policy) {
        Policy.Deadlines deadlines = policy.deadlines();
        ObjectNode config = Trees.object();
        if (deadlines.startMillis() != null) {
            timeout(config, "driverStartTimeoutMillis", deadlines.startMillis());
        }
        timeout(config, "driverReadyTimeoutMillis", deadlines.readyMillis());
        if (policy.executors().initial() > 0) {
            timeout(config, "executorStartTimeoutMillis", deadlines.executorStartMillis());
        }
        put(config, "forceTerminationGracePeriodMillis", deadlines.forceTerminationMillis());
        return config;
    }

    private static void timeout(ObjectNode config, String field, @Nullable Long millis) {
        long value = Objects.requireNonNullElse(millis, 0L);
        if (value != ApacheFormat.DEFAULT_TIMEOUT_MILLIS) {
            config.put(field, value);
        }
    }
}
