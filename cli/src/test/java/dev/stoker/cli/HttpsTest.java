package dev.stoker.cli;

import static dev.stoker.cli.FakeGateway.reply;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against a gateway with a self-signed certificate for {@code localhost}. */
class HttpsTest extends CommandTestBase {
    private static final String PASSWORD = "throwaway";

    private static SSLContext tls;
    private static String authority;

    private final FakeGateway secure = new FakeGateway(tls);

    @BeforeAll
    static void makeCertificate(@TempDir Path keys) throws Exception {
        Path file = keys.resolve("server.p12");
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
        command.addAll(
                List.of("-genkeypair -alias server -keyalg EC -dname CN=test -ext san=dns:localhost".split(" ")));
        command.addAll(List.of("-keystore", file.toString(), "-storepass", PASSWORD));
        Process keytool = new ProcessBuilder(command).redirectErrorStream(true).start();
        List<String> said = keytool.inputReader().lines().toList();
        assertThat(keytool.waitFor()).as("keytool: %s", said).isZero();

        KeyStore store = KeyStore.getInstance(file.toFile(), PASSWORD.toCharArray());
        KeyManagerFactory managers = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
        managers.init(store, PASSWORD.toCharArray());
        tls = SSLContext.getInstance("TLS");
        tls.init(managers.getKeyManagers(), null, null);
        String pem = "-----BEGIN CERTIFICATE-----\n%s\n-----END CERTIFICATE-----\n"
                .formatted(Base64.getMimeEncoder()
                        .encodeToString(store.getCertificate("server").getEncoded()));
        authority = Files.writeString(keys.resolve("ca.pem"), pem).toString();
    }

    @BeforeEach
    void useTheSecureGateway() {
        secure.on("GET /applications", reply(200, "{\"items\": []}"));
        environment.put("STOKER_SERVER", secure.url());
        environment.put("STOKER_TOKEN", "mine");
    }

    @AfterEach
    void stopTheSecureGateway() {
        secure.close();
    }

    @Test
    void theAuthorityComesFromTheFlagOrTheEnvironment() {
        assertThat(stoker("list", "--certificate-authority", authority).exit()).isZero();
        environment.put("STOKER_CA", authority);
        assertThat(stoker("list").exit()).isZero();

        assertThat(secure.requests)
                .extracting(request -> request.header("Authorization"))
                .containsExactly("Bearer mine", "Bearer mine");
    }

    @Test
    void aSubmissionAndItsWatchGoOverTls() {
        secure.on(SUBMIT, created());
        secure.on(WATCH, secure.stream(FakeGateway.event("status", status("SUCCEEDED", 2))));
        environment.put("STOKER_CA", authority);
        input = manifest("etl");

        assertThat(stoker("submit", "--wait").exit()).isZero();
        assertThat(secure.requests(SUBMIT).get(0).body()).isEqualTo(input);
        assertThat(secure.requests(WATCH)).hasSize(1);
    }

    @Test
    void aServerWithAnUnknownAuthorityOrAnotherNameGetsNoRequest() {
        String byAddress = secure.url().replace("localhost", "127.0.0.1");

        assertThat(List.of(stoker("list"), stoker("list", "-s", byAddress, "--certificate-authority", authority)))
                .allSatisfy(run -> {
                    assertThat(run.exit()).isEqualTo(5);
                    assertThat(run.err()).contains("no trusted TLS connection", "--certificate-authority");
                });
        assertThat(secure.requests).isEmpty();
    }

    @Test
    void aFileWithoutACertificateIsNamed() {
        for (String file : List.of(file("words.pem", "no certificate"), file("empty.pem", ""))) {
            assertThat(stoker("list", "--certificate-authority", file))
                    .isEqualTo(new Run(2, "", "error: " + file + " holds no certificate. It must be a PEM file.\n"));
        }
    }
}
