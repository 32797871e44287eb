package dev.stoker.spec.conversion;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.Exposure;
import dev.stoker.spec.PodShape;
import dev.stoker.spec.Policy;
import dev.stoker.spec.Workload;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.draft.Durations;
import dev.stoker.spec.draft.PolicyAnnotations;
import dev.stoker.spec.draft.Program;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import dev.stoker.spec.kubeflow.KubeflowFormat;
import dev.stoker.spec.kubeflow.SettingField;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Writes kubeflow's shape for an application of another, with each setting that has a field in that field. */
public final class KubeflowWriter extends SpecWriter {
    /** Spark's default, which has to be written out since kubeflow's is 1. */
    static final String DEFAULT_INSTANCES = "2";

    @Override
    public String apiVersion() {
        return KubeflowFormat.API_VERSION;
    }

    @Override
    public ObjectNode spec(ApplicationSpec application) {
        Workload workload = application.workload();
        RemainingSettings settings = new RemainingSettings(application, PortableWorkload.settings(workload));
        ObjectNode spec = Trees.object().put("type", type(workload)).put("mode", "cluster");
        put(spec, "sparkVersion", workload.sparkVersion());
        settings.moveText(Settings.IMAGE, spec, "image");
        settings.moveText(Settings.IMAGE + ".pullPolicy", spec, "imagePullPolicy");
        settings.moveList(Settings.IMAGE + ".pullSecrets", spec, "imagePullSecrets");
        put(spec, "mainClass", workload.mainClass());
        spec.put("mainApplicationFile", Objects.requireNonNullElse(workload.mainFile(), Program.NO_FILE));
        put(spec, "arguments", PortableWorkload.arguments(workload));
        put(spec, "proxyUser", workload.proxyUser());
        ObjectNode deps = Trees.object();
        new TreeMap<>(KubeflowFormat.DEPENDENCIES).forEach((field, key) -> settings.moveList(key, deps, field));
        put(spec, "deps", deps);

        ObjectNode driver = role(Role.DRIVER, workload.driver(), settings);
        settings.moveText(Settings.POD_NAME, driver, "podName");
        settings.moveText(Role.DRIVER.kubernetes("master"), driver, "kubernetesMaster");
        ObjectNode executor = role(Role.EXECUTOR, workload.executor(), settings);
        if (!Boolean.parseBoolean(workload.conf().get(Settings.DYNAMIC_ALLOCATION))) {
            settings.add(Settings.INSTANCES, DEFAULT_INSTANCES);
        }
        settings.moveNumber(Settings.INSTANCES, executor, "instances");
        settings.moveEach("spark.hadoop.", spec, "hadoopConf");
        settings.moveRest(spec);
        spec.set("driver", driver);
        spec.set("executor", executor);

        workload.exposures().forEach(exposure -> ports(exposure, spec));
        policy(application.policy(), spec);
        if (application.suspend()) {
            spec.put("suspend", true);
        }
        return spec;
    }

    private static String type(Workload workload) {
        return switch (workload.language()) {
            case JVM -> "Scala";
            case PYTHON -> "Python";
            case R -> "R";
        };
    }

    private static ObjectNode role(Role role, PodShape pod, RemainingSettings settings) {
        ObjectNode fields = Trees.object();
        for (SettingField field : SettingField.of(role)) {
            switch (field.type()) {
                case TEXT -> settings.moveText(field.key(), fields, field.name());
                case NUMBER -> settings.moveNumber(field.key(), fields, field.name());
                case MAP -> settings.moveEach(field.key(), fields, field.name());
            }
        }
        JsonNode template = withStandardName(role, pod);
        if (template != null) {
            fields.set("template", template);
        }
        return fields;
    }

    /** The template with kubeflow's name for the Spark container. */
    private static @Nullable JsonNode withStandardName(Role role, PodShape pod) {
        JsonNode template = pod.template();
        if (template != null) {
            for (JsonNode container : template.path("spec").path("containers")) {
                if (container.path("name").asText().equals(pod.container())) {
                    ((ObjectNode) container).put("name", role.container());
                }
            }
        }
        return template;
    }

    /** A Service for each port, which is as near as kubeflow comes to a Service and a route of any shape. */
    private static void ports(Exposure exposure, ObjectNode spec) {
        JsonNode service = exposure.service().path("spec");
        for (JsonNode port : service.path("ports")) {
            int target = port.path("targetPort").asInt();
            int number =
                    target > 0 && target <= 65_535 ? target : port.path("port").asInt();
            ObjectNode options = spec.withArrayProperty("driverIngressOptions")
                    .addObject()
                    .put("servicePort", number)
                    .put("servicePortName", port.path("name").asText("port-" + number));
            put(options, "serviceType", service.path("type").textValue());
        }
    }

    private static void policy(Policy policy, ObjectNode spec) {
        if (policy.restart() != Policy.Restart.NEVER) {
            Budget budget = Budget.of(policy);
            long interval = Math.max(1, Durations.wholeSeconds(budget.waitMillis()));
            ObjectNode restart = spec.putObject("restartPolicy")
                    .put("type", PolicyAnnotations.wordFor(PolicyAnnotations.RESTART, policy.restart()));
            if (policy.restart() != Policy.Restart.ALWAYS) {
                long retries = Math.min(budget.retries(), Integer.MAX_VALUE);
                restart.put("onFailureRetries", retries).put("onSubmissionFailureRetries", retries);
            }
            restart.put("onFailureRetryInterval", interval).put("onSubmissionFailureRetryInterval", interval);
        }
        Long ttl = policy.retention().ttlMillis();
        if (ttl != null) {
            spec.put("timeToLiveSeconds", Durations.wholeSeconds(ttl));
        }
    }
}
