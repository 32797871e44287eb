package dev.stoker.spec.kubeflow;

import dev.stoker.spec.draft.Role;
import java.util.List;

/**
 * A field of {@code spec.driver} and {@code spec.executor} that is another name for a Spark setting. The reader and the
 * converter both use this table.
 *
 * @param key the setting; for a map, the prefix of its settings
 */
public record SettingField(String name, String key, Type type, String meaning) {
    /** What the field holds. */
    public enum Type {
        TEXT,
        NUMBER,
        MAP
    }

    /** A field that only its setting describes. */
    public SettingField(String name, String key, Type type) {
        this(name, key, type, "");
    }

    String description() {
        return (meaning + " Sets " + key + (type == Type.MAP ? "NAME." : ".")).strip();
    }

    public static List<SettingField> of(Role role) {
        return List.of(
                new SettingField(
                        "cores",
                        role.spark("cores"),
                        Type.NUMBER,
                        "The cores that Spark uses in each pod, and by default requests."),
                new SettingField(
                        "coreRequest",
                        role.kubernetes("request.cores"),
                        Type.TEXT,
                        "The pod's CPU request, such as 500m."),
                new SettingField("coreLimit", role.kubernetes("limit.cores"), Type.TEXT, "The pod's CPU limit."),
                new SettingField("memory", role.spark("memory"), Type.TEXT, "The JVM's heap, such as 4g."),
                new SettingField(
                        "memoryOverhead",
                        role.spark("memoryOverhead"),
                        Type.TEXT,
                        "The memory that the pod gets on top of the heap, such as 512m."),
                new SettingField(
                        "image",
                        role.kubernetes("container.image"),
                        Type.TEXT,
                        "This role's image, in place of the application's."),
                new SettingField("javaOptions", role.spark("extraJavaOptions"), Type.TEXT, "More options for the JVM."),
                new SettingField(
                        "serviceAccount",
                        role.serviceAccount(),
                        Type.TEXT,
                        "The service account that the pod runs as."),
                new SettingField("labels", role.kubernetes("label."), Type.MAP, "Labels for the pod."),
                new SettingField("annotations", role.kubernetes("annotation."), Type.MAP, "Annotations for the pod."));
    }
}
