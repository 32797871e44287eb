package dev.stoker.spec.redaction;

import java.util.BitSet;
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

    private static final Pattern URL_PASSWORD =
            Pattern.compile("(?:://[^\\s/:@]*+:|jdbc:oracle:\\w++:[^\\s/:@]++/)([^\\s/@]++)@");
    /** {@code name=value} in options, queries and connection strings, {@code name: value} in files, and {@code --name value} in commands. */
    private static final Pattern ASSIGNMENT =
            Pattern.compile("(?<![\\w.-])([\\w.-]++)(?:\"? ?= ?|\"?: |\":)|(?<![\\w.-])(--[\\w.-]++) ++(?![-=])");

    /** What comes between the name and the value: a quote, or the start of a YAML block. */
    private static final Pattern OPENING = Pattern.compile("[\"']|[|>][-+]?+\r?\n( ++)");

    /** In an {@code Authorization} header, the secret comes after this. */
    private static final Pattern SCHEME = Pattern.compile("[\"']?+(?i:Bearer|Basic|Token|ZenApiKey) ++");

    /** In quotes, in the braces of a connection string, or up to a separator. */
    private static final Pattern ASSIGNED =
            Pattern.compile("(?<=\")(?:[^\"\\\\]|\\\\.?)++|(?<=')[^']++|(?<==)\\{[^{}]*+}(?=;|$)|[^\\s;&\"']++");

    private SecretSigns() {}

    /** Which characters of a named value are secret: all of them, some stretches, or none. */
    public static BitSet secretPart(String name, String value) {
        BitSet secret = new BitSet(0);
        if (value.isBlank() || isFlag(value)) {
            return secret;
        }
        if (isSecretName(name)) {
            secret.set(0, value.length());
        } else {
            markEmbedded(value, secret);
        }
        return secret;
    }

    /** Whether a value of this name is a secret as a whole. */
    private static boolean isSecretName(String name) {
        String plain = plain(name).replace("tokeniz", "");
        for (String word : WORDS) {
            if (plain.contains(word)) {
                return POINTERS.stream().noneMatch(plain::endsWith)
                        && !POD_SETTING.matcher(name).lookingAt();
            }
        }
        return plain.equals("pwd") || plain.equals("sig") || plain.endsWith("amzsignature");
    }

    /** Marks the passwords of URLs and the values of secret names inside a text, in one pass each. */
    static void markEmbedded(String text, BitSet secret) {
        if (text.indexOf('@') >= 0) {
            URL_PASSWORD.matcher(text).results().forEach(url -> secret.set(url.start(1), url.end(1)));
        }
        if (text.indexOf('=') < 0 && !text.contains(": ") && !text.contains("\":") && !text.contains("--")) {
            return;
        }
        Matcher assignment = ASSIGNMENT.matcher(text);
        Matcher scheme = SCHEME.matcher(text);
        Matcher opening = OPENING.matcher(text);
        Matcher value = ASSIGNED.matcher(text).useTransparentBounds(true);
        int from = 0;
        while (assignment.find(from)) {
            from = assignment.end();
            String name = assignment.group(assignment.group(1) == null ? 2 : 1);
            if (!isSecretName(name)) {
                continue;
            }
            if (plain(name).endsWith("authorization")
                    && scheme.region(from, text.length()).lookingAt()) {
                from = scheme.end();
            }
            boolean opens = opening.region(from, text.length()).lookingAt();
            int start = opens ? opening.end() : from;
            if (opens && opening.group(1) != null) {
                from = endOfBlock(text, start, "\n" + opening.group(1));
                secret.set(start, from);
            } else if (value.region(start, text.length()).lookingAt()) {
                from = value.end();
                if (!isFlag(value.group()) && !value.group().isBlank()) {
                    secret.set(start, from);
                }
            }
        }
    }

    private static int endOfBlock(String text, int start, String indentedLine) {
        int end = text.indexOf('\n', start);
        while (end >= 0 && text.startsWith(indentedLine, end)) {
            end = text.indexOf('\n', end + 1);
        }
        return end < 0 ? text.length() : end;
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
