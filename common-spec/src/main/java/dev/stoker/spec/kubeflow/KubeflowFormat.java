package dev.stoker.spec.kubeflow;

import dev.stoker.spec.Conventions;
import dev.stoker.spec.Format;
import dev.stoker.spec.Workload.Language;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.Envelope;
import dev.stoker.spec.draft.ManifestFormat;
import dev.stoker.spec.draft.Program;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import dev.stoker.spec.kubernetes.Names;
import java.util.List;
import java.util.Map;

/** kubeflow's SparkApplication: the fields directly under {@code spec}. */
public final class KubeflowFormat implements ManifestFormat {
    public static final String API_VERSION = "sparkoperator.k8s.io/v1beta2";
    /** The settings that the lists under {@code deps} add to. */
    public static final Map<String, String> DEPENDENCIES = Map.of(
            "jars", Settings.JARS,
            "files", "spark.files",
            "pyFiles", Settings.PY_FILES,
            "archives", "spark.archives",
            "packages", "spark.jars.packages",
            "excludePackages", "spark.jars.excludes",
            "repositories", "spark.jars.repositories");

    private static final Map<String, Language> TYPES =
            Map.of("Java", Language.JVM, "Scala", Language.JVM, "Python", Language.PYTHON, "R", Language.R);

    @Override
    public Format format() {
        return Format.KUBEFLOW;
    }

    @Override
    public boolean claims(Node.Mapping document) {
        return Envelope.inGroup(document, "sparkoperator.k8s.io");
    }

    @Override
    public boolean read(Field document, Draft draft) {
        boolean runs = Envelope.read(document, draft, List.of(API_VERSION));
        if (runs) {
            readSpec(document.get("spec"), draft);
            KueueFields.check(document.get("metadata").get("labels"), document.get("spec"), draft.settings());
        }
        return runs;
    }

    /** Reads a {@code spec} of this shape, which older manifests also have under Apache's API version. */
    public static void readSpec(Field spec, Draft draft) {
        readProgram(spec, draft);
        // First, since every field that sets the same thing goes before it.
        draft.settings()
                .putAll(
                        spec.get(
                                "sparkConf",
                                "Spark settings by name. A field that sets the same thing goes before them."),
                        role -> spec.get(role.word()).has("template"));
        readSettings(spec, draft.settings());
        readDynamicAllocation(spec, draft.settings());

        SpecVolumes volumes = new SpecVolumes(
                spec.get("volumes", "Volumes that either role may mount. A pod gets only those that it mounts."),
                draft.settings());
        for (Role role : Role.values()) {
            WebhookOverrides webhook = new RoleFields(
                            spec.get(role.word(), "The " + role.word() + " role's size and pod."),
                            draft.pod(role),
                            draft.settings())
                    .read(volumes);
            draft.adjust(() -> webhook.apply(spec, draft));
        }
        volumes.reportUnmounted();
        mountConfiguration(
                spec.get(
                        "sparkConfigMap",
                        "A ConfigMap to mount as SPARK_CONF_DIR. A spark-defaults.conf in it has no effect."),
                "spark",
                "SPARK_CONF_DIR",
                draft);
        if (spec.get("sparkConfigMap").word() != null) {
            // Only the cluster knows which files the ConfigMap has.
            spec.get("sparkConfigMap")
                    .warn(
                            "is mounted for files such as log4j2.properties, but a spark-defaults.conf in it has no effect,"
                                    + " as under kubeflow's operator: put such settings in sparkConf");
        }
        mountConfiguration(
                spec.get("hadoopConfigMap", "A ConfigMap to mount as HADOOP_CONF_DIR."),
                "hadoop",
                "HADOOP_CONF_DIR",
                draft);
        Monitoring.read(spec.get("monitoring", "Spark's metrics, and how Prometheus gets them."), draft);
        BatchSchedulerFields.read(spec, draft);
        Ingresses.read(spec, draft);

        draft.policy(RestartPolicyFields.read(spec));
        draft.workload()
                .driverDisruptionBudget(spec.get(
                                "driverPodDisruptionBudget",
                                "Whether a PodDisruptionBudget keeps a drain from evicting the driver.")
                        .isTrue());
        draft.suspend(spec.get("suspend", "While true, the application has no driver. Unset it to start a new one.")
                .isTrue());
        // Not in kubeflow's CRD, but Airflow writes it and finds its pods by it.
        draft.addLabels(spec.get("labels", "More labels for the application and its pods. Airflow writes these."));
        MisplacedFields.report(spec);
        draft.conventions(new Conventions(true, draft.getsOperatorDefaults(), Map.of()));
        draft.adjust(() -> yieldToFlags(draft));
        // Airflow waits for the whole pod, and would fail a job whose pod was deleted for a slow sidecar.
        if (draft.settings().has(Role.DRIVER.kubernetes("label." + Conventions.AIRFLOW_LABEL))) {
            draft.retainsOnRequest();
        }
    }

    /** kubeflow gives spark-submit the name and the master as flags, which go before the settings. */
    private static void yieldToFlags(Draft draft) {
        Settings.Setting name = draft.settings().take("spark.app.name");
        if (name != null && !name.value().equals(draft.identity().name())) {
            name.origin().ignored("as under kubeflow's operator, metadata.name is Spark's name for the application");
        }
        Settings.Setting master = draft.settings().find("spark.master");
        if (master != null) {
            master.origin()
                    .warn(
                            "takes effect, which it never did under kubeflow's operator: remove it to run executors as pods");
        }
    }

    private static void readProgram(Field spec, Draft draft) {
        Field type = spec.get("type", "The program's language, where the main file's ending does not tell it.");
        Field file = spec.get("mainApplicationFile", "The jar or script to run: a URL, or a path in the image.");
        Language declared = type.choice(TYPES, Language.JVM);
        Program program = Program.of(
                draft.locate(file.word()),
                file,
                declared,
                spec.get("mainClass", "The class to run. A script needs none."),
                spec.get("arguments", "The program's arguments."));
        if (program.language() != declared) {
            type.ignored("the main file's ending tells another language");
        }
        draft.program(program);
        Program.checkMode(spec.get("mode", "Where the driver runs. Stoker refuses client mode."), "cluster", "client");
        draft.proxyUser(spec.get("proxyUser", "The Hadoop user that the program acts as."));
        draft.sparkVersion(spec.get("sparkVersion", "The version of Spark. It picks the image where none is named."));
    }

    private static void readSettings(Field spec, Settings settings) {
        settings.putEach(
                "spark.hadoop.", spec.get("hadoopConf", "Hadoop settings by name. Each gets the prefix spark.hadoop."));
        settings.put(
                Settings.IMAGE,
                spec.get("image", "The image of both roles. Default: the server's image for sparkVersion."));
        settings.put(
                Settings.IMAGE + ".pullPolicy",
                spec.get("imagePullPolicy", "When a node pulls the image.")
                        .suggest(List.of("Always", "IfNotPresent", "Never")));
        readPullSecrets(
                spec.get("imagePullSecrets", "The Secrets with the credentials of the image's registry."), settings);
        settings.putEach(
                Settings.NODE_SELECTOR,
                spec.get("nodeSelector", "Labels that a node needs to run the pods of either role."));
        settings.put(
                Settings.PYTHON_VERSION,
                spec.get("pythonVersion", "The major version of Python. Only 3 is supported."));
        settings.put(
                "spark.kubernetes.memoryOverheadFactor",
                spec.get(
                        "memoryOverheadFactor", "The share of a role's memory that its pod gets on top, such as 0.1."));
        Field deps = spec.get("deps", "Files and packages that the program needs.");
        DEPENDENCIES.forEach((name, key) -> settings.append(key, deps.get(name, "Added to the setting " + key + ".")));
    }

    /** Airflow writes them as a pod does, each as {@code name: SECRET}. */
    private static void readPullSecrets(Field field, Settings settings) {
        List<Field> items = field.node() instanceof Node.Sequence ? field.items() : List.of(field);
        List<String> names = items.stream()
                .flatMap(item -> (item.has("name") ? item.get("name") : item).words().stream())
                .toList();
        settings.append(Settings.IMAGE + ".pullSecrets", names, field);
    }

    private static void readDynamicAllocation(Field spec, Settings settings) {
        Field dynamic = spec.get("dynamicAllocation", "Lets Spark add and remove executors as the load changes.");
        Field enabled = dynamic.get("enabled", "Switches dynamic allocation on. False does not undo sparkConf.");
        // kubeflow's types print an unset "enabled" as false, which must not undo sparkConf.
        if (enabled.isTrue()) {
            settings.putFlag(Settings.DYNAMIC_ALLOCATION, enabled);
        }
        boolean on = settings.isTrue(Settings.DYNAMIC_ALLOCATION);
        if (!on && enabled.present()) {
            settings.putFlag(Settings.DYNAMIC_ALLOCATION, enabled);
        } else if (!enabled.isTrue()) {
            enabled.ignored("sparkConf switches dynamic allocation on");
        }
        // A block that is switched off passes nothing on, so its zeros must not reach what sparkConf has switched on.
        Settings target = on && !enabled.isTrue() ? new Settings() : settings;
        for (String name : List.of("initialExecutors", "minExecutors", "maxExecutors")) {
            String key = "spark.dynamicAllocation." + name;
            target.put(key, dynamic.get(name, "A number of executors. Sets " + key + "."));
            if (!enabled.isTrue() && !"0".equals(dynamic.get(name).word())) {
                dynamic.get(name).ignored("dynamicAllocation.enabled is not true");
            }
        }
        target.putFlag(
                Settings.SHUFFLE_TRACKING,
                dynamic.get(
                        "shuffleTrackingEnabled",
                        "Whether executors stay while their shuffle data is needed. Default: true."));
        Field timeout = dynamic.get(
                "shuffleTrackingTimeout", "The milliseconds for which shuffle data keeps an idle executor.");
        Long millis = timeout.number(0);
        target.put("spark.dynamicAllocation.shuffleTracking.timeout", millis == null ? null : millis + "ms", timeout);
        if (enabled.isTrue()) {
            settings.putDefault(Settings.SHUFFLE_TRACKING, "true", enabled);
        }
        Field instances = spec.get("executor")
                .get(
                        "instances",
                        "The number of executors. Default: that of sparkConf, else 1, or under dynamic allocation what Spark picks.");
        settings.put(Settings.INSTANCES, instances);
        if (!on) {
            settings.putDefault(Settings.INSTANCES, "1", instances);
        }
    }

    private static void mountConfiguration(Field field, String system, String variable, Draft draft) {
        String configMap = Names.objectName(field);
        if (configMap != null) {
            String path = "/etc/" + system + "/conf";
            for (Role role : Role.values()) {
                draft.pod(role).mountConfigMap(field, system + "-configmap-volume", configMap, path);
                draft.settings().put(role.env(variable), path, field);
            }
        }
    }
}
