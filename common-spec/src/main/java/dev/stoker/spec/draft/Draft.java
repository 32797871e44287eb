package dev.stoker.spec.draft;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.BatchScheduling;
import dev.stoker.spec.Exposure;
import dev.stoker.spec.ExtraConfigMap;
import dev.stoker.spec.Format;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Policy;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Retries;
import dev.stoker.spec.Workload;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.kubernetes.Metadata;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** An application while its format fills it in. It lives for one reading. */
public final class Draft {
    private static final int CONFIG_MAP_BYTES = 1 << 20;
    private static final Policy RUN_ONCE = new Policy(
            Policy.Restart.NEVER,
            Retries.Spaced.NONE,
            null,
            Policy.Deadlines.DEFAULT,
            new Policy.Retention(Policy.Retain.ALWAYS, null, null),
            Policy.Executors.NONE);

    private final ReaderSettings server;
    private final Findings findings;
    private final Identity identity;
    private final Settings settings = new Settings();
    private final PodDraft driver = new PodDraft(Role.DRIVER, settings);
    private final PodDraft executor = new PodDraft(Role.EXECUTOR, settings);
    private final Map<String, Settings.Setting> labels = new LinkedHashMap<>();
    private final List<ExtraConfigMap> configMaps = new ArrayList<>();
    private final List<Exposure> exposures = new ArrayList<>();
    private Map<String, String> annotations = Map.of();
    private @Nullable Field annotationsField;
    private Program program = Program.NONE;
    private Policy policy = RUN_ONCE;
    private @Nullable String proxyUser;
    private Field sparkVersion;
    private @Nullable BatchScheduling batchScheduling;
    private boolean disruptionBudget;
    private boolean suspend;

    private Draft(ReaderSettings server, ReadOptions options, Findings findings) {
        this.server = server;
        this.findings = findings;
        this.identity = new Identity(options, server, findings);
        this.sparkVersion = Field.root(new Node.Nothing(0), findings);
    }

    /** Has the format read the document, and checks the result. */
    public static Reading read(
            Node document, ManifestFormat format, ReaderSettings server, ReadOptions options, Findings findings)
            throws InvalidManifestException {
        Draft draft = new Draft(server, options, findings);
        Field root = Field.root(document, findings);
        ApplicationSpec spec = format.read(root, draft) ? draft.finish(format.format(), root) : null;
        Identity identity = draft.identity;
        if (spec == null || findings.hasFaults()) {
            throw new InvalidManifestException(findings.faults(), false, identity.namespace(), identity.name());
        }
        JsonNode written = Envelope.withoutBookkeeping(Trees.json(document));
        return new Reading(spec, findings.warnings(), written, identity.key(), identity.generated());
    }

    public Identity identity() {
        return identity;
    }

    public Settings settings() {
        return settings;
    }

    public PodDraft pod(Role role) {
        return role == Role.DRIVER ? driver : executor;
    }

    public void program(Program value) {
        program = value;
    }

    public void policy(Policy value) {
        policy = value;
    }

    public void proxyUser(Field field) {
        proxyUser = field.word();
    }

    public void sparkVersion(Field field) {
        sparkVersion = field;
    }

    public void batchScheduling(BatchScheduling value) {
        batchScheduling = value;
    }

    public void disruptionBudget(boolean value) {
        disruptionBudget = value;
    }

    public void suspend(boolean value) {
        suspend = value;
    }

    public void add(ExtraConfigMap configMap) {
        configMaps.add(configMap);
    }

    public void add(Exposure exposure) {
        exposures.add(exposure);
    }

    /** Adds labels of the application, which its pods get too. */
    public void addLabels(Field field) {
        Metadata.labels(field).forEach((key, value) -> labels.put(key, new Settings.Setting(value, field.get(key))));
    }

    /** Whether the pods get a label of the application. Kueue's would queue them again, after it was admitted. */
    public static boolean reachesPods(String label) {
        return !label.startsWith("kueue.x-k8s.io/");
    }

    void annotations(Map<String, String> own, Field field) {
        PolicyAnnotations.removeFrom(own, field);
        annotations = own;
        annotationsField = field.present() ? field : null;
    }

    private @Nullable ApplicationSpec finish(Format format, Field root) {
        Map<String, String> ownLabels = copyLabelsToPods();
        Images.settle(settings, sparkVersion, server);
        Policy settled = annotationsField == null ? policy : PolicyAnnotations.apply(annotationsField, policy);
        String namespace = identity.namespace();
        String name = identity.name();
        Settings.Setting otherNamespace = settings.take("spark.kubernetes.namespace");
        if (otherNamespace != null && !otherNamespace.value().strip().equals(namespace)) {
            otherNamespace.origin().fault("differs from the application's namespace: name the namespace there only");
        }
        if (settings.size() > CONFIG_MAP_BYTES) {
            root.fault("the Spark settings of both roles come to more than the 1 MiB that their ConfigMap can hold");
        }
        root.reportUnknown();
        if (namespace == null || name == null || findings.hasFaults()) {
            return null;
        }
        return new ApplicationSpec(format, namespace, name, ownLabels, annotations, workload(name), settled, suspend);
    }

    private Map<String, String> copyLabelsToPods() {
        Map<String, String> own = new LinkedHashMap<>();
        labels.forEach((key, label) -> {
            own.put(key, label.value());
            if (reachesPods(key)) {
                for (Role role : Role.values()) {
                    settings.putDefault(role.kubernetes("label." + key), label.value(), label.origin());
                }
            }
        });
        return own;
    }

    private Workload workload(String name) {
        Settings.Setting podName = settings.take(Settings.POD_NAME);
        return new Workload(
                program.language(),
                program.mainClass(),
                program.mainFile(),
                program.arguments(),
                proxyUser,
                sparkVersion.word(),
                settings.values(),
                podName == null ? name + "-driver" : podName.value(),
                driver.finish(),
                executor.finish(),
                configMaps,
                exposures,
                batchScheduling,
                disruptionBudget);
    }
}
