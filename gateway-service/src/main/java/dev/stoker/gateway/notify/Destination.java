package dev.stoker.gateway.notify;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.stoker.service.NotifyConfig;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.GeneralSecurityException;
import java.util.Base64;
import java.util.Optional;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/**
 * A webhook that the administrator has set up. Its URL may be a secret, so no message quotes it.
 *
 * @param key absent where its messages are not signed
 */
record Destination(
        String name, URI url, Layout layout, @Nullable SecretKeySpec key) {
    private static final String ALGORITHM = "HmacSHA256";

    /** How Standard Webhooks marks a key that is written in base64. */
    private static final String ENCODED_KEY = "whsec_";

    private static final int MIN_KEY_BYTES = 16;

    enum Layout {
        JSON,
        SLACK
    }

    /** @throws IllegalArgumentException naming the setting */
    static Destination of(String name, NotifyConfig config) {
        Layout layout =
                switch (NotifyConfig.of(config.format(), name).orElse("json")) {
                    case "json" -> Layout.JSON;
                    case "slack" -> Layout.SLACK;
                    default -> throw invalid("format." + name, "json or slack");
                };
        Optional<String> secret = NotifyConfig.of(config.secret(), name);
        SecretKeySpec key = secret.isEmpty() && layout == Layout.SLACK ? null : key(name, secret.orElse(""));
        return new Destination(
                name, webUrl("url." + name, NotifyConfig.of(config.url(), name).orElse("")), layout, key);
    }

    static URI webUrl(String setting, String text) {
        try {
            URI url = new URI(text);
            if (text.matches("https?://.*") && url.getHost() != null && url.getUserInfo() == null) {
                return url;
            }
        } catch (URISyntaxException e) {
            // Its message quotes the URL.
        }
        throw invalid(setting, "an http or https URL without a user name");
    }

    private static SecretKeySpec key(String name, String secret) {
        byte[] bytes;
        try {
            bytes = secret.startsWith(ENCODED_KEY)
                    ? Base64.getDecoder().decode(secret.substring(ENCODED_KEY.length()))
                    : secret.getBytes(UTF_8);
        } catch (IllegalArgumentException notBase64) {
            bytes = new byte[0];
        }
        if (bytes.length < MIN_KEY_BYTES) {
            throw invalid(
                    "secret." + name,
                    "a key of at least " + MIN_KEY_BYTES + " bytes, as text or as " + ENCODED_KEY + " and base64");
        }
        return new SecretKeySpec(bytes, ALGORITHM);
    }

    private static IllegalArgumentException invalid(String setting, String expected) {
        return new IllegalArgumentException("stoker.notify." + setting + ": expected " + expected);
    }

    /** The header {@code webhook-signature} of Standard Webhooks, where it has a key. */
    Optional<String> signature(String id, long timestamp, byte[] body) {
        if (key == null) {
            return Optional.empty();
        }
        try {
            Mac mac = Mac.getInstance(ALGORITHM);
            mac.init(key);
            mac.update((id + "." + timestamp + ".").getBytes(UTF_8));
            return Optional.of("v1," + Base64.getEncoder().encodeToString(mac.doFinal(body)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JVM has " + ALGORITHM, e);
        }
    }

    @Override
    public String toString() {
        return name;
    }
}
