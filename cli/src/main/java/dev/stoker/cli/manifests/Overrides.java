package dev.stoker.cli.manifests;

import dev.stoker.cli.api.ObjectKind;
import dev.stoker.spec.InvalidManifestException;
import dev.stoker.spec.document.Documents;
import dev.stoker.spec.document.Findings;
import dev.stoker.spec.document.Node;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import dev.stoker.spec.kubeflow.SettingField;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the command line sets, which goes before a manifest's own values. It is written into the manifest, so any release
 * of the server takes it. A schedule takes it for its runs, and a queue takes only the labels.
 */
public record Overrides(
        List<Assignment> settings,
        List<Assignment> labels,
        @Nullable Assignment queue,
        @Nullable Assignment priority) {

    private static final String WATSONX = "application_details";

    /** @param source where it was given, as a finding names it */
    public record Assignment(String key, String value, String source) {}

    /** Whether any of it is for applications, and so of no use to a queue. */
    public boolean concernsApplications() {
        return !settings.isEmpty() || queue != null || priority != null;
    }

    /** A manifest that cannot be parsed stays as it is, for its reader to refuse. */
    public Manifest applyTo(Manifest manifest) {
        boolean isQueue = manifest.kind() == ObjectKind.QUEUE;
        if ((labels.isEmpty() && (isQueue || !concernsApplications()))
                || manifest.otherKind() != null
                || manifest.unreadable() != null) {
            return manifest;
        }
        Findings parsing = new Findings();
        List<Node> documents;
        try {
            documents = Documents.parse(manifest.text(), parsing);
        } catch (InvalidManifestException broken) {
            return manifest;
        }
        if (parsing.hasFaults() || documents.size() != 1 || !(documents.get(0) instanceof Node.Mapping root)) {
            return manifest;
        }
        boolean watsonx = root.entries().containsKey(WATSONX);
        if (watsonx && (!labels.isEmpty() || queue != null || priority != null)) {
            return manifest.refused(
                    (!labels.isEmpty() ? "--label" : queue != null ? "--queue" : "--priority")
                            + ": a watsonx.data payload has no labels or annotations. Leave it out, or use stoker convert first.");
        }
        EditedDocument document = new EditedDocument(root);
        labels.forEach(label -> putLabel(document, label, manifest));
        if (!isQueue) {
            for (Assignment setting : settings) {
                document.put(
                        watsonx
                                ? List.of(WATSONX, "conf", setting.key())
                                : placeIn(manifest, List.of("spec", "sparkConf", setting.key())),
                        setting);
                fieldsFor(setting.key()).forEach(path -> document.replace(placeIn(manifest, path), setting));
            }
            if (queue != null) {
                putLabel(document, queue, manifest);
            }
            if (priority != null) {
                document.put(List.of("metadata", "annotations", priority.key()), priority);
            }
        }
        return document.inPlaceOf(manifest).withWarnings(parsing.warnings());
    }

    private static void putLabel(EditedDocument document, Assignment label, Manifest manifest) {
        document.put(List.of("metadata", "labels", label.key()), label);
        document.replace(placeIn(manifest, List.of("spec", "labels", label.key())), label);
    }

    /** What an application has in its {@code spec}, a schedule has in {@code spec.template}. */
    private static List<String> placeIn(Manifest manifest, List<String> path) {
        return manifest.kind() == ObjectKind.SCHEDULE && path.get(0).equals("spec")
                ? Stream.concat(Stream.of("spec", "template"), path.stream().skip(1))
                        .toList()
                : path;
    }

    /** The fields that would go before this setting. Of any other such field, the reader warns. */
    private static List<List<String>> fieldsFor(String key) {
        List<List<String>> fields = new ArrayList<>();
        for (Role role : Role.values()) {
            for (SettingField field : SettingField.of(role)) {
                if (field.type() == SettingField.Type.MAP) {
                    entryOf(key, field.key(), "spec", role.word(), field.name()).ifPresent(fields::add);
                } else if (field.key().equals(key)) {
                    fields.add(List.of("spec", role.word(), field.name()));
                }
            }
            entryOf(key, role.env(""), "spec", role.word(), "envVars").ifPresent(fields::add);
        }
        entryOf(key, "spark.hadoop.", "spec", "hadoopConf").ifPresent(fields::add);
        entryOf(key, Settings.NODE_SELECTOR, "spec", "nodeSelector").ifPresent(fields::add);
        entryOf(key, "spark.dynamicAllocation.", "spec", "dynamicAllocation").ifPresent(fields::add);
        switch (key) {
            case Settings.IMAGE -> fields.add(List.of("spec", "image"));
            case Settings.IMAGE + ".pullPolicy" -> fields.add(List.of("spec", "imagePullPolicy"));
            case "spark.kubernetes.memoryOverheadFactor" -> fields.add(List.of("spec", "memoryOverheadFactor"));
            case "spark.app.name" -> fields.add(List.of(WATSONX, "name"));
            case Settings.INSTANCES -> {
                fields.add(List.of("spec", "executor", "instances"));
                fields.add(List.of(WATSONX, "conf", "ae.spark.executor.count"));
            }
            default -> {}
        }
        return fields;
    }

    private static Optional<List<String>> entryOf(String key, String prefix, String... map) {
        return key.startsWith(prefix)
                ? Optional.of(Stream.concat(Stream.of(map), Stream.of(key.substring(prefix.length())))
                        .toList())
                : Optional.empty();
    }
}
