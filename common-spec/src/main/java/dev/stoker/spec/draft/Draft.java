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
import dev.stoker.spec.Upload;
import dev.stoker.spec.Workload;
import dev.stoker.spec.WorkloadBuilder;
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
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An application while its format fills it in. It lives for one reading, which has two steps: first what the manifest
 * states, then the adjustments by which the pods come out as they did under the manifest's own system.
 */
public final class Draft {
    private static final int CONFIG_MAP_BYTES = 1 << 20;

    private final ReaderSettings server;
    private final Findings findings;
    private final Map<String, String> variables;
    private final Identity identity;
    private final WorkloadBuilder workload =
            WorkloadBuilder.builder().language(Workload.Language.JVM).arguments(List.of());
    private final Settings settings = new Settings();
    private final PodDraft driver = new PodDraft(Role.DRIVER, settings);
    private final PodDraft executor = new PodDraft(Role.EXECUTOR, settings);
    private final Map<String, Settings.Setting> labels = new LinkedHashMap<>();
    private final List<ExtraConfigMap> configMaps = new ArrayList<>();
    private final List<Exposure> exposures = new ArrayList<>();
    private final List<Runnable> adjustments = new ArrayList<>();
    private Map<String, String> annotations = Map.of();
    private Field annotationsField;
    private Policy policy = Policy.RUN_ONCE;
    private Field sparkVersion;
    private boolean suspend;
    private boolean retainsOnRequest;
    private Conventions conventions = Conventions.NONE;
    private @Nullable Upload upload;

    private Draft(ReaderSettings server, ReadOptions options, Findings findings) {
        this.server = server;
        this.findings = findings;
        this.variables = options.variables();
        this.identity = new Identity(options, server, findings);
        Field absent = Field.root(new Node.Nothing(0), findings);
        this.sparkVersion = absent;
        this.annotationsField = absent;
    }

    /** Has the format read the document, and checks the result. */
    public static Reading read(
            Node document, ManifestFormat format, ReaderSettings server, ReadOptions options, Findings findings)
            throws InvalidManifestException {
        Draft draft = new Draft(server, options, findings);
        Field root = Field.root(document, findings);
        Masks masks = new Masks(document, options.rerun(), findings);
        draft.upload = options.upload() == null ? masks.keptUpload() : UploadReader.read(options.upload(), findings);
        if (draft.upload != null) {
            draft.settings.files().add(draft.upload);
        }
        Reading reading = null;
        if (format.read(root, draft)) {
            reading = draft.finish(format.format(), document, root);
        } else {
            root.reportUnknown();
        }
        if (reading == null) {
            throw findings.refusal(draft.identity.namespace(), draft.identity.name());
        }
        return masks.restore(reading);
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
        return !Boolean.FALSE.equals(
                annotationsField.get(PolicyAnnotations.OPERATOR_DEFAULTS).flag());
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

    /** Takes a component of the workload that needs no method here, since a format only hands its value on. */
    public WorkloadBuilder workload() {
        return workload;
    }

    public void program(Program value) {
        workload.language(value.language())
                .mainClass(value.mainClass())
                .mainFile(value.mainFile())
                .arguments(value.arguments());
    }

    public void policy(Policy value) {
        policy = value;
    }

    public void proxyUser(Field field) {
        workload.proxyUser(field.word());
    }

    public void sparkVersion(Field field) {
        sparkVersion = field;
    }

    public void batchScheduling(BatchScheduling value) {
        workload.batchScheduling(value);
    }

    public void disruptionBudget(boolean value) {
        workload.driverDisruptionBudget(value);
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

    /**
     * Whether the pods get a label of the application. Kueue's would queue them again, after it was admitted, and the
     * one that names Stoker's queue is for gc alone.
     */
    public static boolean reachesPods(String label) {
        return !label.startsWith("kueue.x-k8s.io/") && !label.equals("stoker.dev/queue");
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
        NotifyAnnotations.check(field, server, identity.namespace());
        annotations = own;
        annotationsField = field;
    }

    private @Nullable Reading finish(Format format, Node document, Field root) {
        Map<String, String> ownLabels = copyLabelsToPods();
        String runningVersion = ImageSelection.settle(settings, sparkVersion, server, format);
        Policy stated = PolicyAnnotations.apply(annotationsField, policy);
        String namespace = identity.namespace();
        String name = identity.name();
        takeNamespace(format);
        Settings.Setting ownPodName = settings.take(Settings.POD_NAME);
        workload.podName(ownPodName == null ? name + "-driver" : ownPodName.value());
        Workload statedWorkload =
                currentWorkload().sparkVersion(sparkVersion.word()).build();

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
        HeapSizes.check(settings);
        UnfilledPlaceholders.report(document, variables, findings);
        if (namespace == null || name == null || findings.hasFaults()) {
            return null;
        }
        Workload adjusted = currentWorkload()
                .sparkVersion(runningVersion)
                .conventions(conventions)
                .upload(upload)
                .build();
        ApplicationSpec statedSpec =
                new ApplicationSpec(format, namespace, name, ownLabels, annotations, statedWorkload, stated, suspend);
        return new Reading(
                statedSpec.withWorkload(adjusted).withPolicy(withRetainedPods(stated)),
                findings.warnings(),
                Envelope.withoutBookkeeping(Trees.json(document)),
                identity.key(),
                identity.generated(),
                settings.files().paths(),
                statedSpec);
    }

    /** Marks the pods that the manifest asks to keep, which clean-up then leaves although something in them still runs. */
    private Policy withRetainedPods(Policy stated) {
        if (stated.retention().driver() == Policy.Retain.NEVER) {
            return stated;
        }
        String deleteExecutors = Objects.requireNonNullElse(
                settings.get(Settings.DELETE_EXECUTORS),
                conventions.defaults().getOrDefault(Settings.DELETE_EXECUTORS, "true"));
        boolean executors = deleteExecutors.strip().equalsIgnoreCase("false");
        // Executors are deleted with their driver, so keeping them means keeping it.
        boolean driverAsked = executors || retainsOnRequest || annotationsField.has(PolicyAnnotations.RETAIN_DRIVER);
        return stated.withRetention(
                stated.retention().withWhileSidecarsRun(driverAsked).withExecutors(executors));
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

    private WorkloadBuilder currentWorkload() {
        return workload.conf(settings.values())
                .driver(driver.finish())
                .executor(executor.finish())
                .configMaps(configMaps)
                .exposures(exposures);
    }
}
