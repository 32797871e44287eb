package dev.stoker.spec.kubeflow;

import dev.stoker.spec.draft.Role;
import java.util.List;

/**
 * A field of {@code spec.driver} and {@code spec.executor} that is another name for a Spark setting. The reader and the
 * converter both use this table.
 *
 * @param key the setting; for a map, the prefix of its settings
 */
public record SettingField(String name, String key, Type type) {
    /** What the field holds. */
    public enum Type {
        TEXT,
        NUMBER,
        MAP
    }

    public static List<SettingField> of(Role role) {
        return List.of(
                new SettingField("cores", role.spark("cores"), Type.NUMBER),
                new SettingField("coreRequest", role.kubernetes("request.cores"), Type.TEXT),
                new SettingField("coreLimit", role.kubernetes("limit.cores"), Type.TEXT),
                new SettingField("memory", role.spark("memory"), Type.TEXT),
                new SettingField("memoryOverhead", role.spark("memoryOverhead"), Type.TEXT),
                new SettingField("image", role.kubernetes("container.image"), Type.TEXT),
                new SettingField("javaOptions", role.spark("extraJavaOptions"), Type.TEXT),
                new SettingField("serviceAccount", role.serviceAccount(), Type.TEXT),
                new SettingField("labels", role.kubernetes("label."), Type.MAP),
                new SettingField("annotations", role.kubernetes("annotation."), Type.MAP));
    }
}
