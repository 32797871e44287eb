package dev.stoker.spec.draft;

import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.BatchScheduling;
import dev.stoker.spec.Conventions;
import dev.stoker.spec.Exposure;
import dev.stoker.spec.ExtraConfigMap;
import dev.stoker.spec.Format;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.Policy;
import dev.stoker.spec.ReadOptions;
import dev.stoker.spec.ReaderSettings;
import dev.stoker.spec.Reading;
import dev.stoker.spec.Retries;
import dev.stoker.spec.Upload;
import dev.stoker.spec.Workload;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.document.Trees;
import dev.stoker.spec.exposure.ExposureChecks;
import dev.stoker.spec.files.UploadReader;
import dev.stoker.spec.kubernetes.Metadata;
import dev.stoker.spec.pod.SparkVolume;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An application while its format fills it in. It lives for one reading, which has two steps: first what the manifest
 * states, then the adjustments by which the pods come out as they did under the manifest's own system.
 */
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
    private final List<Runnable> adjustments = new ArrayList<>();
    private Map<String, String> annotations = Map.of();
    private @Nullable Field annotationsField;
    private Program program = Program.NONE;
    private Policy policy = RUN_ONCE;
    private @Nullable String proxyUser;
    private Field sparkVersion;
    private @Nullable BatchScheduling batchScheduling;
    private boolean disruptionBudget;
    private boolean suspend;
    private boolean retainsOnRequest;
    private Conventions conventions = Conventions.NONE;
    private @Nullable Upload upload;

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
        draft.upload = options.upload() == null ? null : UploadReader.read(options.upload(), findings);
        if (draft.upload != null) {
            draft.settings.files().add(draft.upload);
        }
        Reading reading = format.read(root, draft) ? draft.finish(format.format(), document, root) : null;
        if (reading == null) {
            throw new InvalidManifestException(
                    findings.faults(), false, draft.identity.namespace(), draft.identity.name());
        }
        return reading;
    }

    /** Where the driver finds the main file, which may have come with the request. */
    public @Nullable String locate(@Nullable String mainFile) {
        return mainFile == null ? null : settings.files().locate(mainFile);
    }

    /** Leaves a change for the second step, when all that the manifest states is in. */
    public void adjust(Runnable adjustment) {
        adjustments.add(adjustment);
    }

    public void conventions(Conventions value) {
        conventions = value;
    }

    /** Whether the manifest gets what its operator adds by itself, which an annotation can decline. */
    public boolean getsOperatorDefaults() {
        return annotationsField == null
                || !Boolean.FALSE.equals(annotationsField
                        .get(PolicyAnnotations.OPERATOR_DEFAULTS)
                        .flag());
    }

    /** Has a retained driver stay whatever still runs in its pod, for a manifest that asks in so many words to keep it. */
    public void retainsOnRequest() {
        retainsOnRequest = true;
    }

    public Identity identity() {
        return identity;
    }

    /** For after the application's name and namespace have been read. */
    public ExposureChecks exposureChecks() {
        return new ExposureChecks(
                server.exposure(), String.valueOf(identity.namespace()), String.valueOf(identity.name()));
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

    /** Has a template's label go before the application's, for an operator that does not copy those to the pods. */
    public void keepTemplateLabels() {
        for (Role role : Role.values()) {
            labels.forEach((key, label) -> {
                String setting = role.kubernetes("label." + key);
                if (label.equals(settings.find(setting))
                        && pod(role).currentTemplate().at("/metadata/labels").has(key)) {
                    settings.take(setting);
                }
            });
        }
    }

    void annotations(Map<String, String> own, Field field) {
        PolicyAnnotations.removeFrom(own, field);
        annotations = own;
        annotationsField = field.present() ? field : null;
    }

    private @Nullable Reading finish(Format format, Node document, Field root) {
        Map<String, String> ownLabels = copyLabelsToPods();
        String runningVersion = ImageSelection.settle(settings, sparkVersion, server, format);
        Policy stated = annotationsField == null ? policy : PolicyAnnotations.apply(annotationsField, policy);
        String namespace = identity.namespace();
        String name = identity.name();
        takeNamespace(format);
        Settings.Setting ownPodName = settings.take(Settings.POD_NAME);
        String podName = ownPodName == null ? name + "-driver" : ownPodName.value();
        Workload statedWorkload = workload(podName, sparkVersion.word(), null, null);

        adjustments.forEach(Runnable::run);
        new ExecutorTemplate(executor, settings).protect(sparkVersion);
        checkPods();
        settings.under(Role.DRIVER.kubernetes("service.annotation."))
                .forEach((key, setting) -> exposureChecks().annotation(key, setting.origin()));
        settings.files().reportUnnamed(findings);
        if (settings.size() > CONFIG_MAP_BYTES) {
            root.fault("the Spark settings of both roles come to more than the 1 MiB that their ConfigMap can hold");
        }
        root.reportUnknown();
        if (namespace == null || name == null || findings.hasFaults()) {
            return null;
        }
        Workload workload = workload(podName, runningVersion, conventions, upload);
        boolean annotated = annotationsField != null && annotationsField.has(PolicyAnnotations.RETAIN_DRIVER);
        Policy adjusted = KeptPods.asAsked(stated, workload, retainsOnRequest || annotated);
        return new Reading(
                new ApplicationSpec(format, namespace, name, ownLabels, annotations, workload, adjusted, suspend),
                findings.warnings(),
                Envelope.withoutBookkeeping(Trees.json(document)),
                identity.key(),
                identity.generated(),
                settings.files().paths(),
                new ApplicationSpec(format, namespace, name, ownLabels, annotations, statedWorkload, stated, suspend));
    }

    private void checkPods() {
        List<String> configured = SparkVolumes.configuredLocalDirs(settings);
        List<SparkVolume> driverVolumes = new ArrayList<>(SparkVolumes.of(driver, settings, configured));
        if (upload != null) {
            driverVolumes.add(new SparkVolume(Upload.VOLUME, Upload.FOLDER, null));
        }
        driver.check(driverVolumes);
        if (settings.startsExecutors()) {
            // The driver builds the executors, and takes its own scratch folders for their default.
            List<String> inherited = SparkVolumes.localDirs(driver, settings);
            executor.check(SparkVolumes.of(executor, settings, inherited.isEmpty() ? configured : inherited));
        }
    }

    /** Apache's operator overrides another namespace in the settings. Elsewhere it says where the user wants to run. */
    private void takeNamespace(Format format) {
        Settings.Setting other = settings.take("spark.kubernetes.namespace");
        if (other == null || other.value().isBlank() || other.value().strip().equals(identity.namespace())) {
            return;
        }
        if (format == Format.APACHE) {
            other.origin().ignored("the pods run in the application's namespace, " + identity.namespace());
        } else {
            other.origin().fault("differs from the application's namespace: name the namespace there only");
        }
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

    private Workload workload(
            String podName, @Nullable String version, @Nullable Conventions followed, @Nullable Upload files) {
        return new Workload(
                program.language(),
                program.mainClass(),
                program.mainFile(),
                program.arguments(),
                proxyUser,
                version,
                settings.values(),
                podName,
                driver.finish(),
                executor.finish(),
                configMaps,
                exposures,
                batchScheduling,
                disruptionBudget,
                followed,
                files);
    }
}
