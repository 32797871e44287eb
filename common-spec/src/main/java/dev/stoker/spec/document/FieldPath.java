package dev.stoker.spec.document;

import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The way from the document's root to a value. It is spelled out only when there is something to report. */
record FieldPath(@Nullable FieldPath parent, @Nullable String name, int index) {
    static final FieldPath ROOT = new FieldPath(null, null, 0);
    private static final Pattern SIMPLE = Pattern.compile("[\\w-]+");
    /** {@code key=value} typed where a key belongs; the value may be a secret. */
    private static final Pattern GLUED_VALUE = Pattern.compile("(?s)([=:]).+");

    FieldPath child(String key) {
        return new FieldPath(this, key, 0);
    }

    FieldPath child(int position) {
        return new FieldPath(this, null, position);
    }

    /** Such as {@code spec.driver.env[0].name} or {@code spec.sparkConf[spark.driver.memory]}. */
    String text() {
        if (parent == null) {
            return "";
        }
        String before = parent.text();
        if (name == null) {
            return before + "[" + index + "]";
        }
        if (!SIMPLE.matcher(name).matches()) {
            return before + "[" + Findings.brief(GLUED_VALUE.matcher(name).replaceFirst("$1…")) + "]";
        }
        return (before.isEmpty() ? "" : before + ".") + Findings.brief(name);
    }

    /** Adds this path's last key to its mapping. Of a repeated key the last value counts, as it does for kubectl. */
    void put(Map<String, Node> entries, String key, Node value, Findings findings) {
        Node earlier = entries.put(key, value);
        if (earlier != null) {
            findings.warn(
                    text(),
                    "duplicate key: this value counts, and the one on line " + earlier.line() + " does not",
                    value.line());
        }
    }
}
