package dev.stoker.sandbox.kubernetes;

import dev.stoker.sandbox.https.Certificate;
import dev.stoker.sandbox.process.Ports;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.Base64;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The server's certificate and the one token that it accepts. Any local program or web page can reach the port, and
 * whoever may create a pod can run code, so nothing is served without the token. kubectl sends one only over TLS.
 */
final class ServerCredentials {
    private final Certificate certificate;
    private final String token;

    private ServerCredentials(Certificate certificate, String token) {
        this.certificate = certificate;
        this.token = token;
    }

    /** Those in the folder, which are made at the first start. */
    static ServerCredentials in(Path folder, Instant now) throws IOException {
        Path certificate = folder.resolve("server.crt");
        Path key = folder.resolve("server.key");
        Path token = folder.resolve("token");
        if (!Files.exists(certificate) || !Files.exists(key) || !Files.exists(token)) {
            Certificate made = Certificate.generate(now);
            writePrivately(certificate, made.certificate());
            writePrivately(key, made.key());
            writePrivately(token, UUID.randomUUID().toString());
        }
        return new ServerCredentials(
                new Certificate(Files.readString(certificate), Files.readString(key)), Files.readString(token));
    }

    Certificate certificate() {
        return certificate;
    }

    boolean accept(@Nullable String authorization) {
        return authorization != null && MessageDigest.isEqual(bytes(authorization), bytes("Bearer " + token));
    }

    void writeKubeconfig(Path file, int port) throws IOException {
        String authority = Base64.getEncoder().encodeToString(bytes(certificate.certificate()));
        writePrivately(file, """
                apiVersion: v1
                kind: Config
                current-context: sandbox
                clusters:
                - name: sandbox
                  cluster:
                    server: https://%s:%s
                    certificate-authority-data: %s
                users:
                - name: sandbox
                  user:
                    token: %s
                contexts:
                - name: sandbox
                  context: {cluster: sandbox, user: sandbox, namespace: default}
                """.formatted(Ports.LOOPBACK, port, authority, token));
    }

    /** A temporary file is readable by its owner alone, and keeps that when it is moved. */
    private static void writePrivately(Path file, String text) throws IOException {
        Path draft = Files.createTempFile(file.getParent(), "draft", "");
        Files.move(Files.writeString(draft, text), file, StandardCopyOption.ATOMIC_MOVE);
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
