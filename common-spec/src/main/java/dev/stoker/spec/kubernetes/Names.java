package dev.stoker.spec.kubernetes;

import dev.stoker.spec.document.Field;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What Kubernetes takes as a name, a label or an annotation. */
public final class Names {
    public static final int LABEL_LENGTH = 63;
    public static final int NAME_LENGTH = 253;

    /** What {@link #isDnsLabel} takes, for a message. */
    public static final String DNS_LABEL_RULE = "a name of at most 63 lower-case letters, digits and '-'";

    private static final Pattern DNS_LABEL = Pattern.compile("[a-z0-9]([-a-z0-9]*[a-z0-9])?");
    private static final Pattern LABEL_VALUE = Pattern.compile("[A-Za-z0-9]([-\\w.]*[A-Za-z0-9])?");

    private Names() {}

    /** Whether this can name a namespace, a volume or a container. */
    public static boolean isDnsLabel(String name) {
        return name.length() <= LABEL_LENGTH && DNS_LABEL.matcher(name).matches();
    }

    /** Whether this can name a pod, a ConfigMap or most other objects. */
    public static boolean isObjectName(String name) {
        if (name.length() > NAME_LENGTH) {
            return false;
        }
        for (String part : name.split("\\.", -1)) {
            if (!DNS_LABEL.matcher(part).matches()) {
                return false;
            }
        }
        return true;
    }

    /** The name of an object in a field, if it is a valid one. */
    public static @Nullable String objectName(Field field) {
        String name = field.word();
        if (name != null && !isObjectName(name)) {
            field.unexpected(rule(NAME_LENGTH));
            return null;
        }
        return name;
    }

    /** The rule for object names, for a message. */
    public static String rule(int length) {
        return "a name of at most " + length
                + " lower-case letters, digits, '-' and '.' that starts and ends with a letter or digit";
    }

    /** Reports a label that Kubernetes would refuse. */
    public static void checkLabel(String key, String value, Field origin) {
        checkKey(key, origin);
        if (!value.isEmpty() && !isLabelValue(value)) {
            origin.fault("a label's value is at most 63 letters, digits, '-', '_' and '.', and starts and ends with a"
                    + " letter or digit: use an annotation for other text");
        }
    }

    /** Reports a key that Kubernetes would refuse for a label or an annotation. */
    public static void checkKey(String key, Field origin) {
        int slash = key.indexOf('/');
        if (!isLabelValue(key.substring(slash + 1)) || (slash >= 0 && !isObjectName(key.substring(0, slash)))) {
            origin.fault("the key must be at most 63 letters, digits, '-', '_' and '.', after an optional prefix such"
                    + " as example.com/");
        }
    }

    /** {@code wanted} if that can name a volume; else a name like it that no other input gives. */
    public static String volumeName(String wanted) {
        if (isDnsLabel(wanted)) {
            return wanted;
        }
        String plain = wanted.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]+", "-");
        return "v-" + plain.substring(0, Math.min(plain.length(), 50)) + "-"
                + HexFormat.of().formatHex(digest(wanted), 0, 5);
    }

    /** The SHA-256 of a text, from which names are made up. */
    public static byte[] digest(String text) {
        return sha256().digest(text.getBytes(StandardCharsets.UTF_8));
    }

    public static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every Java platform has SHA-256", e);
        }
    }

    private static boolean isLabelValue(String value) {
        return value.length() <= LABEL_LENGTH && LABEL_VALUE.matcher(value).matches();
    }
}
