package dev.stoker.spec.redaction;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a secret looks like: Spark's own redaction words and a few more, less the names that only point at one. */
public final class SecretSigns {
    /** Matched against a name in lower case, without its punctuation. */
    private static final List<String> WORDS = List.of(
            "secret",
            "password",
            "passwd",
            "passphrase",
            "token",
            "credential",
            "accesskey",
            "accountkey",
            "apikey",
            "privatekey",
            "encryptionkey",
            "connectionstring",
            "jaasconfig",
            "authorization",
            "basicauth",
            "azuresas");
    /** Endings of names whose value says where or what a secret is. */
    private static final List<String> POINTERS = List.of(
            "secretname",
            "secrettype",
            "pullsecrets",
            "secretitemkey",
            "applicationcredentials",
            "file",
            "path",
            "location",
            "provider",
            "providertype",
            "endpoint",
            "enabled");
    /** Settings that Spark's builder turns into parts of the pod, and that hold no secret whatever they are named. */
    private static final Pattern POD_SETTING = Pattern.compile(
            "spark\\.kubernetes\\.(driver|executor)\\.(secrets|secretKeyRef|volumes|label|node\\.selector)\\.");

    private static final Pattern URL_PASSWORD = Pattern.compile("://[^\\s/:@]*+:([^\\s/@]++)@");
    /** {@code name=value} in options, queries and connection strings, and {@code name: value} in files. */
    private static final Pattern ASSIGNMENT = Pattern.compile(
            "(?<![\\w.-])([\\w.-]++)(?:\"? ?= ?|\"?: |\":)(?=\"([^\"]{1,4096}+)\"|'([^']{1,4096}+)'|([^\\s;&\"']{1,4096}+))");

    private SecretSigns() {}

    /** The secret parts of a named value: all of it, some pieces, or none. */
    public static List<String> partsOf(String name, String value) {
        if (value.isBlank() || isFlag(value)) {
            return List.of();
        }
        List<String> parts = partsOf(value);
        if (isSecretName(name)) {
            parts.add(value);
        }
        return parts;
    }

    /** Whether a value of this name is a secret as a whole. */
    static boolean isSecretName(String name) {
        String plain = plain(name).replace("tokeniz", "");
        for (String word : WORDS) {
            if (plain.contains(word)) {
                return POINTERS.stream().noneMatch(plain::endsWith)
                        && !POD_SETTING.matcher(name).lookingAt();
            }
        }
        return plain.equals("pwd") || plain.equals("sig") || plain.endsWith("amzsignature");
    }

    private static List<String> partsOf(String text) {
        List<String> parts = new ArrayList<>(0);
        if (text.indexOf('@') >= 0) {
            URL_PASSWORD.matcher(text).results().forEach(url -> parts.add(url.group(1)));
        }
        if (text.indexOf('=') >= 0 || text.contains(": ") || text.contains("\":")) {
            Matcher assignment = ASSIGNMENT.matcher(text);
            while (assignment.find()) {
                if (isSecretName(assignment.group(1))) {
                    int group = assignment.start(2) >= 0 ? 2 : assignment.start(3) >= 0 ? 3 : 4;
                    if (!isFlag(assignment.group(group))) {
                        parts.add(assignment.group(group));
                    }
                }
            }
        }
        return parts;
    }

    private static boolean isFlag(String value) {
        return value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false");
    }

    private static String plain(String name) {
        StringBuilder plain = new StringBuilder(name.length());
        for (int i = 0; i < name.length(); i++) {
            if (Character.isLetterOrDigit(name.charAt(i))) {
                plain.append(name.charAt(i));
            }
        }
        return plain.toString().toLowerCase(Locale.ROOT);
    }
}
