package dev.stoker.spec.draft;

import dev.stoker.spec.document.Field;
import dev.stoker.spec.files.FileLocations;
import dev.stoker.spec.files.UserFiles;
import dev.stoker.spec.sparkconf.MisspeltSettings;
import dev.stoker.spec.sparkconf.SettingRules;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The Spark settings of a draft. Each passes {@link SettingRules} on its way in and remembers the field that it came
 * from, so a rule is written once and its fault names the field that the user wrote.
 */
public final class Settings {
    public static final String IMAGE = "spark.kubernetes.container.image";
    public static final String INSTANCES = "spark.executor.instances";
    public static final String DYNAMIC_ALLOCATION = "spark.dynamicAllocation.enabled";
    public static final String SHUFFLE_TRACKING = "spark.dynamicAllocation.shuffleTracking.enabled";
    public static final String POD_NAME = "spark.kubernetes.driver.pod.name";
    public static final String JARS = "spark.jars";
    public static final String PY_FILES = "spark.submit.pyFiles";

    public static final String PYTHON_VERSION = "spark.kubernetes.pyspark.pythonVersion";
    public static final String NODE_SELECTOR = "spark.kubernetes.node.selector.";
    public static final String DELETE_EXECUTORS = "spark.kubernetes.executor.deleteOnTermination";

    /** A value and the field that gave it. */
    public record Setting(String value, Field origin) {
        /** Warns that another field's value counts instead. */
        public void overriddenBy(Field other) {
            origin.ignored(other.path() + " sets the same thing, and goes first");
        }
    }

    private final Map<String, Setting> settings = new LinkedHashMap<>();
    private final UserFiles files = new UserFiles();

    /** Takes a map of Spark settings, such as {@code sparkConf}. */
    public void putAll(Field map) {
        putAll(map, role -> false);
    }

    /** The same, in a format whose operator overrides {@code podTemplateFile} for a role that has a template of its own. */
    public void putAll(Field map, Predicate<Role> hasTemplate) {
        map.entries().forEach((key, entry) -> {
            if (Stream.of(Role.values())
                    .anyMatch(role -> key.equals(role.kubernetes("podTemplateFile")) && hasTemplate.test(role))) {
                entry.ignored("the manifest's own pod template goes first");
            } else {
                putRaw(key, entry);
            }
        });
    }

    /** Takes one entry of a map of Spark settings. */
    public void putRaw(String key, Field entry) {
        if (key.strip().startsWith("spark.")) {
            MisspeltSettings.check(key.strip(), entry);
            put(key.strip(), entry.text(), entry);
        } else {
            entry.ignored(
                    "Spark takes only settings that start with \"spark.\"; Hadoop's start with \"spark.hadoop.\"");
        }
    }

    /** Takes each entry of a map under a prefix. */
    public void putEach(String prefix, Field map) {
        map.entries().forEach((key, entry) -> put(prefix + key.strip(), entry.text(), entry));
    }

    /** Takes a field that holds a name, a size or a number. */
    public void put(String key, Field field) {
        put(key, field.word(), field);
    }

    /** Takes a field that holds a boolean. */
    public void putFlag(String key, Field field) {
        Boolean flag = field.flag();
        put(key, flag == null ? null : flag.toString(), field);
    }

    /** Sets a value, if there is one. It replaces an earlier one, whose field then gets a warning. */
    public void put(String key, @Nullable String value, Field origin) {
        String accepted = value == null ? null : accept(key, value, origin);
        if (accepted != null) {
            Setting earlier = settings.put(key, new Setting(accepted, origin));
            if (earlier != null && !earlier.value().equals(accepted)) {
                earlier.overriddenBy(origin);
            }
        }
    }

    /** Sets a value unless the manifest gave one. */
    public void putDefault(String key, String value, Field origin) {
        if (!has(key)) {
            put(key, value, origin);
        }
    }

    /** Adds a field's words to a setting that is a list with commas. */
    public void append(String key, Field field) {
        if (field.present()) {
            append(key, field.words(), field);
        }
    }

    /** Adds to a setting that is a list with commas. */
    public void append(String key, List<String> words, Field origin) {
        String added = words.isEmpty() ? null : accept(key, String.join(",", words), origin);
        if (added != null) {
            String earlier = get(key);
            Set<String> all =
                    new LinkedHashSet<>(List.of((earlier == null ? added : earlier + "," + added).split(",")));
            all.remove("");
            settings.put(key, new Setting(String.join(",", all), origin));
        }
    }

    public boolean has(String key) {
        return settings.containsKey(key);
    }

    public @Nullable String get(String key) {
        Setting setting = settings.get(key);
        return setting == null ? null : setting.value();
    }

    public boolean isTrue(String key) {
        return Boolean.parseBoolean(get(key));
    }

    /** Whether the driver asks Kubernetes for executors. */
    boolean startsExecutors() {
        String master =
                Objects.requireNonNullElse(get("spark.master"), String.valueOf(get(Role.DRIVER.kubernetes("master"))));
        return !master.startsWith("local") && !master.startsWith("spark://");
    }

    /** Removes a setting that the spec holds in another place, or that is about to be rewritten. */
    public @Nullable Setting take(String key) {
        return settings.remove(key);
    }

    public @Nullable Setting find(String key) {
        return settings.get(key);
    }

    /** The settings whose keys start with a prefix, by the rest of the key. */
    Map<String, Setting> under(String prefix) {
        Map<String, Setting> found = new LinkedHashMap<>();
        settings.forEach((key, setting) -> {
            if (key.startsWith(prefix)) {
                found.put(key.substring(prefix.length()), setting);
            }
        });
        return found;
    }

    UserFiles files() {
        return files;
    }

    private @Nullable String accept(String key, String value, Field origin) {
        return SettingRules.accept(key, FileLocations.SETTINGS.contains(key) ? files.locateAll(value) : value, origin);
    }

    /** About the size of the settings as a properties file. */
    long size() {
        long size = 0;
        for (Map.Entry<String, Setting> entry : settings.entrySet()) {
            size += entry.getKey().length() + entry.getValue().value().length() + 2;
        }
        return size;
    }

    Map<String, String> values() {
        Map<String, String> values = new HashMap<>();
        settings.forEach((key, setting) -> values.put(key, setting.value()));
        return values;
    }
}
