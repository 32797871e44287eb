package dev.stoker.system.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.stoker.events.RecordJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;

/** Service account tokens with any expiry. The API server issues none for less than ten minutes. */
public final class Tokens {
    private static final Base64.Encoder BASE64 = Base64.getUrlEncoder().withoutPadding();

    private Tokens() {}

    /** A real token with other times, signed again with the key that {@code system-tests/control-plane} made. */
    public static String expiringAt(Instant expiry, String namespace, String account) {
        Path key = Cluster.shared().kubeconfig().resolveSibling("accounts.key");
        assumeTrue(Files.exists(key), "needs the signing key of the control plane that system-tests/run starts");
        String[] parts = Rights.token(namespace, account).split("\\.", -1);
        long issued = expiry.minus(Duration.ofDays(1)).getEpochSecond();
        try {
            ObjectNode claims = (ObjectNode)
                    RecordJson.mapper().readTree(Base64.getUrlDecoder().decode(parts[1]));
            claims.put("iat", issued).put("nbf", issued).put("exp", expiry.getEpochSecond());
            String content =
                    parts[0] + "." + BASE64.encodeToString(claims.toString().getBytes(UTF_8));
            byte[] pkcs8 = Base64.getMimeDecoder().decode(Files.readString(key).replaceAll("-----.*-----", ""));
            Signature signature = Signature.getInstance("SHA256withRSA");
            signature.initSign(KeyFactory.getInstance("RSA").generatePrivate(new PKCS8EncodedKeySpec(pkcs8)));
            signature.update(content.getBytes(UTF_8));
            return content + "." + BASE64.encodeToString(signature.sign());
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
