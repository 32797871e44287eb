package dev.stoker.spec.kubernetes;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.document.Field;
import dev.stoker.spec.document.Trees;
import java.util.LinkedHashMap;
import java.util.Map;

/** Reads labels, annotations and other maps of text. */
public final class Metadata {
    private Metadata() {}

    /** A map of text, as typed. */
    public static Map<String, String> texts(Field field) {
        Map<String, String> texts = new LinkedHashMap<>();
        field.entries().forEach((key, entry) -> {
            String text = entry.text();
            if (text != null) {
                texts.put(key, text);
            }
        });
        return texts;
    }

    /** Labels that Kubernetes takes. */
    public static Map<String, String> labels(Field field) {
        Map<String, String> labels = texts(field);
        labels.forEach((key, value) -> Names.checkLabel(key, value, field.get(key)));
        return labels;
    }

    /** Annotations that Kubernetes takes. */
    public static Map<String, String> annotations(Field field) {
        Map<String, String> annotations = texts(field);
        annotations.keySet().forEach(key -> Names.checkKey(key, field.get(key)));
        return annotations;
    }

    /** An object's {@code metadata}, without the maps that are empty. */
    public static ObjectNode of(Map<String, String> labels, Map<String, String> annotations) {
        ObjectNode metadata = Trees.object();
        labels.forEach((key, value) -> metadata.withObjectProperty("labels").put(key, value));
        annotations.forEach(
                (key, value) -> metadata.withObjectProperty("annotations").put(key, value));
        return metadata;
    }
}
