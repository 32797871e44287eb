package dev.stoker.cli.manifests;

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

/**
 * Spark settings and labels from the command line, which go before a manifest's own. They are written into the manifest,
 * so any release of the server takes them.
 */
public record Overrides(List<Assignment> settings, List<Assignment> labels) {

    private static final String WATSONX = "application_details";

    /** @param source where it was given, as a finding names it */
    public record Assignment(String key, String value, String source) {}

    /** A manifest that cannot be parsed stays as it is, for its reader to refuse. */
    public Manifest applyTo(Manifest manifest) {
        if ((settings.isEmpty() && labels.isEmpty()) || manifest.otherKind() != null || manifest.unreadable() != null) {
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
        if (watsonx && !labels.isEmpty()) {
            return manifest.refused(
                    "--label: a watsonx.data payload has no labels. Leave it out, or use stoker convert first.");
        }
        EditedDocument document = new EditedDocument(root);
        for (Assignment setting : settings) {
            document.put(
                    watsonx ? List.of(WATSONX, "conf", setting.key()) : List.of("spec", "sparkConf", setting.key()),
                    setting);
            fieldsFor(setting.key()).forEach(path -> document.replace(path, setting));
        }
        for (Assignment label : labels) {
            document.put(List.of("metadata", "labels", label.key()), label);
            document.replace(List.of("spec", "labels", label.key()), label);
        }
        return document.inPlaceOf(manifest).withWarnings(parsing.warnings());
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
