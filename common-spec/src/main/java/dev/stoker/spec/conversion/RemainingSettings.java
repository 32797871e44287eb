package dev.stoker.spec.conversion;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.spec.ApplicationSpec;
import dev.stoker.spec.draft.Draft;
import dev.stoker.spec.draft.Role;
import dev.stoker.spec.draft.Settings;
import java.util.Map;
import java.util.TreeMap;

/** The Spark settings that have not found their field yet. What is left in the end becomes {@code sparkConf}. */
final class RemainingSettings {
    private final Map<String, String> settings;

    RemainingSettings(ApplicationSpec spec, Map<String, String> all) {
        settings = new TreeMap<>(all);
        // The reader derives these again.
        for (Role role : Role.values()) {
            spec.labels().forEach((key, value) -> {
                if (Draft.reachesPods(key)) {
                    settings.remove(role.kubernetes("label." + key), value);
                }
            });
        }
        if (!spec.workload().podName().equals(spec.name() + "-driver")) {
            settings.put(Settings.POD_NAME, spec.workload().podName());
        }
    }

    void add(String key, String value) {
        settings.putIfAbsent(key, value);
    }

    void moveText(String key, ObjectNode target, String field) {
        String value = settings.get(key);
        // A field's reader strips its value, which a setting's does not.
        if (value != null && !value.isEmpty() && value.equals(value.strip())) {
            target.put(field, settings.remove(key));
        }
    }

    void moveNumber(String key, ObjectNode target, String field) {
        String value = settings.remove(key);
        if (value != null) {
            target.put(field, Integer.parseInt(value));
        }
    }

    void moveList(String key, ObjectNode target, String field) {
        String value = settings.get(key);
        if (value != null && !value.contains(" ")) {
            settings.remove(key);
            for (String item : value.split(",", -1)) {
                target.withArrayProperty(field).add(item);
            }
        }
    }

    void moveEach(String prefix, ObjectNode target, String field) {
        settings.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                target.withObjectProperty(field).put(key.substring(prefix.length()), value);
            }
        });
        settings.keySet().removeIf(key -> key.startsWith(prefix));
    }

    void moveRest(ObjectNode spec) {
        moveEach("", spec, "sparkConf");
    }
}
