package dev.stoker.spec.apache;

import dev.stoker.spec.ExtraConfigMap;
import dev.stoker.spec.Format;
import dev.stoker.spec.Policy;
import dev.stoker.spec.Workload.Language;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.Envelope;
import dev.stoker.spec.draft.ManifestFormat;
import dev.stoker.spec.draft.Program;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import dev.stoker.spec.kubeflow.KubeflowFormat;
import dev.stoker.spec.kubernetes.Metadata;
import dev.stoker.spec.kubernetes.Names;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Apache's SparkApplication: the fields directly under {@code spec}. */
public final class ApacheFormat implements ManifestFormat {
    public static final String API_VERSION = "spark.apache.org/v1";
    /** The start, ready and executor deadlines of a manifest that gives none. */
    public static final long DEFAULT_TIMEOUT_MILLIS = 300_000;

    private static final List<String> API_VERSIONS =
            List.of(API_VERSION, "spark.apache.org/v1beta1", "spark.apache.org/v1alpha1");
    private static final Set<String> OLDER_FIELDS =
            Set.of("type", "mode", "image", "sparkVersion", "driver", "executor", "restartPolicy", "arguments", "deps");
    private static final Set<String> NEWER_FIELDS = Set.of(
            "runtimeVersions", "applicationTolerations", "jars", "pyFiles", "driverArgs", "driverSpec", "executorSpec");

    @Override
    public Format format() {
        return Format.APACHE;
    }

    @Override
    public boolean claims(Node.Mapping document) {
        return Envelope.inGroup(document, "spark.apache.org");
    }

    @Override
    public boolean read(Field document, Draft draft) {
        if (!Envelope.read(document, draft, API_VERSIONS)) {
            return false;
        }
        Field spec = document.get("spec");
        if (spec.node() instanceof Node.Mapping fields
                && isOlderShape(fields.entries().keySet())) {
            KubeflowFormat.readSpec(spec, draft);
        } else {
            readSpec(spec, draft);
        }
        return true;
    }

    /** Whether a {@code spec} with these fields is in the older shape, which is kubeflow's. */
    public static boolean isOlderShape(Collection<String> fields) {
        return fields.stream().filter(OLDER_FIELDS::contains).count()
                > fields.stream().filter(NEWER_FIELDS::contains).count();
    }

    private static void readSpec(Field spec, Draft draft) {
        draft.settings()
                .putAll(
                        spec.get(
                                "sparkConf", "Spark settings by name, among them the image and the sizes of the pods."),
                        role -> spec.get(role.word() + "Spec").has("podTemplateSpec"));
        readProgram(spec, draft);
        draft.settings().append("spark.files", spec.get("files", "Added to the setting spark.files."));
        Program.checkMode(
                spec.get("deploymentMode", "Where the driver runs. Stoker refuses ClientMode."),
                "ClusterMode",
                "ClientMode");
        draft.proxyUser(spec.get("proxyUser", "The Hadoop user that the program acts as."));

        Field versions = spec.get("runtimeVersions", "The versions that the application needs.");
        draft.sparkVersion(
                versions.get("sparkVersion", "The version of Spark. It picks the image where none is named."));
        versions.get("scalaVersion", "Has no effect: the image decides.")
                .ignored("the image decides the version of Scala");
        versions.get("jdkVersion", "Has no effect: the image decides.")
                .ignored("the image decides the version of Java");

        for (Role role : Role.values()) {
            Field pod = spec.get(role.word() + "Spec", "The " + role.word() + " role's pod.");
            draft.pod(role).startFrom(pod.get("podTemplateSpec", "The pod to start from. Spark adds to it."), false);
        }
        readConfigMaps(spec.get("configMapSpecs", "ConfigMaps to create along with the driver."), draft);
        Routes.read(spec, draft);
        Policy policy = ApplicationTolerations.read(spec.get(
                "applicationTolerations", "Restarts, deadlines, executor thresholds, and what stays after the end."));
        draft.policy(policy);
        draft.retainsOnRequest();
        draft.adjust(() -> OperatorDefaults.apply(draft, policy));
        draft.adjust(draft::keepTemplateLabels);
        draft.suspend(spec.get("suspend", "While true, the application has no driver. Unset it to start a new one.")
                .isTrue());
        draft.addLabels(spec.get("labels", "More labels for the application and its pods."));
    }

    /**
     * The main file is {@code mainApplicationFile}, else the first of {@code jars}, {@code pyFiles} or {@code
     * sparkRFiles}, in that order; the other files are dependencies. A main class with jars goes before any script.
     */
    private static void readProgram(Field spec, Draft draft) {
        Field mainClass = spec.get("mainClass", "The class to run. A script needs none.");
        Field single = spec.get(
                "mainApplicationFile", "The jar or script to run. Default: the first of jars, pyFiles or sparkRFiles.");
        List<String> jars =
                new ArrayList<>(spec.get("jars", "The program's jars.").words());
        List<String> python = new ArrayList<>(
                spec.get("pyFiles", "The program's Python files.").words());
        List<String> r = new ArrayList<>(
                spec.get("sparkRFiles", "The program's R files.").words());
        String className = mainClass.word();
        boolean runsJar = className != null && !Program.RUNNERS.contains(className);
        String file = single.word();
        if (file != null && runsJar && !jars.isEmpty() && Program.languageOf(file, Language.JVM) != Language.JVM) {
            single.ignored("mainClass and jars name the program to run");
            file = null;
        }
        Field origin = single;
        Language language = Language.JVM;
        if (file == null && !jars.isEmpty() && (runsJar || (python.isEmpty() && r.isEmpty()))) {
            file = jars.remove(0);
            origin = spec.get("jars");
        } else if (file == null && !python.isEmpty()) {
            file = python.remove(0);
            origin = spec.get("pyFiles");
            language = Language.PYTHON;
        } else if (file == null && !r.isEmpty()) {
            file = r.remove(0);
            origin = spec.get("sparkRFiles");
            language = Language.R;
        } else if (file == null) {
            origin = spec.get("jars");
        }
        draft.program(Program.of(
                draft.locate(file), origin, language, mainClass, spec.get("driverArgs", "The program's arguments.")));
        draft.settings().append(Settings.JARS, jars, spec.get("jars"));
        draft.settings().append(Settings.PY_FILES, python, spec.get("pyFiles"));
        draft.settings().append("spark.files", r, spec.get("sparkRFiles"));
    }

    private static void readConfigMaps(Field list, Draft draft) {
        Set<String> names = new HashSet<>();
        for (Field configMap : list.items()) {
            String name = Names.objectName(
                    configMap.get("name", "The ConfigMap's name.").required());
            if (name != null && !names.add(name)) {
                configMap.get("name").unexpected("a name that no other ConfigMap has");
            }
            draft.add(new ExtraConfigMap(
                    String.valueOf(name),
                    Metadata.labels(configMap.get("labels", "Labels for the ConfigMap.")),
                    Metadata.annotations(configMap.get("annotations", "Annotations for the ConfigMap.")),
                    Metadata.texts(configMap.get("data", "The text of each file, by its name."))));
            if (configMap.get("data").has("spark-defaults.conf")) {
                configMap
                        .get("data")
                        .get("spark-defaults.conf")
                        .warn("is not read by Spark in a pod, wherever it is mounted: put its settings in sparkConf");
            }
        }
    }
}
