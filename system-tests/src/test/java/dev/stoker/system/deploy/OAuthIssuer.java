package dev.stoker.system.deploy;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.stoker.sandbox.process.Ports;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.interfaces.RSAPublicKey;
import java.util.Base64;
import java.util.Map;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.RsaJsonWebKey;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.jwt.JwtClaims;
import org.jose4j.lang.JoseException;

/** An OAuth issuer on loopback. It signs a token for any client that knows the one secret, with its id as the subject. */
final class OAuthIssuer implements AutoCloseable {
    static final String SECRET = "the-clients-secret";
    static final String AUDIENCE = "kafka";

    private final KeyPair keys;
    private final HttpServer server;

    OAuthIssuer() throws IOException, GeneralSecurityException {
        keys = KeyPairGenerator.getInstance("RSA").generateKeyPair();
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        RsaJsonWebKey published = new RsaJsonWebKey((RSAPublicKey) keys.getPublic());
        published.setKeyId("only");
        server.createContext("/keys", call -> answer(call, 200, new JsonWebKeySet(published).toJson()));
        server.createContext("/token", this::token);
        server.start();
    }

    String url(String path) {
        return "http://" + Ports.LOOPBACK + ":" + server.getAddress().getPort() + path;
    }

    /** The settings of a Kafka client, as docs/deploying.md gives them but for TLS. */
    Map<String, String> login(String client, String secret) {
        String kafka = "org.apache.kafka.common.security.oauthbearer.";
        return Map.of(
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "OAUTHBEARER",
                "sasl.jaas.config",
                kafka + "OAuthBearerLoginModule required;",
                "sasl.login.callback.handler.class",
                kafka + "OAuthBearerLoginCallbackHandler",
                "sasl.oauthbearer.token.endpoint.url",
                url("/token"),
                "sasl.oauthbearer.client.credentials.client.id",
                client,
                "sasl.oauthbearer.client.credentials.client.secret",
                secret);
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void token(HttpExchange call) throws IOException {
        String basic = call.getRequestHeaders().getFirst("Authorization").substring("Basic ".length());
        String[] client = new String(Base64.getDecoder().decode(basic), UTF_8).split(":", 2);
        if (!client[1].equals(SECRET)) {
            answer(call, 401, "{\"error\":\"invalid_client\"}");
            return;
        }
        JwtClaims claims = new JwtClaims();
        claims.setSubject(client[0]);
        claims.setAudience(AUDIENCE);
        claims.setIssuedAtToNow();
        claims.setExpirationTimeMinutesInTheFuture(60);
        JsonWebSignature token = new JsonWebSignature();
        token.setPayload(claims.toJson());
        token.setKey(keys.getPrivate());
        token.setKeyIdHeaderValue("only");
        token.setAlgorithmHeaderValue("RS256");
        try {
            answer(call, 200, "{\"access_token\":\"" + token.getCompactSerialization() + "\"}");
        } catch (JoseException e) {
            throw new IOException(e);
        }
    }

    private static void answer(HttpExchange call, int status, String json) throws IOException {
        try (call) {
            call.getRequestBody().readAllBytes();
            call.sendResponseHeaders(status, 0);
            call.getResponseBody().write(json.getBytes(UTF_8));
        }
    }
}
