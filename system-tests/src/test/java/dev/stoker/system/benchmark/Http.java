package dev.stoker.system.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.internal.SSLUtils;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLSocketFactory;

/** Blocking HTTP on kept connections. It shares the machine with what it measures, so it does as little as it can. */
final class Http {
    static {
        System.setProperty("http.maxConnections", "256");
    }

    private final URI base;
    private final Map<String, String> headers;
    private final SSLSocketFactory tls;

    private Http(URI base, Map<String, String> headers, SSLSocketFactory tls) {
        this.base = base;
        this.headers = headers;
        this.tls = tls;
    }

    static Http gateway(URI url) {
        return new Http(url, Map.of(), null);
    }

    static Http kubernetes(Config config) {
        try {
            String token = config.getAutoOAuthToken();
            return new Http(
                    URI.create(config.getMasterUrl()),
                    token == null ? Map.of() : Map.of("Authorization", "Bearer " + token),
                    SSLUtils.sslContext(SSLUtils.keyManagers(config), SSLUtils.trustManagers(config))
                            .getSocketFactory());
        } catch (IOException | GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    Http with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Http(base, more, tls);
    }

    String get(String path) {
        return send("GET", path, null);
    }

    /** The body of a successful answer. Told to come back later, it does, and the wait counts. */
    String send(String method, String path, String body) {
        try {
            while (true) {
                HttpURLConnection connection = open(path);
                connection.setRequestMethod(method);
                if (body != null) {
                    connection.setDoOutput(true);
                    connection.setRequestProperty("Content-Type", "application/json");
                    connection.getOutputStream().write(body.getBytes(UTF_8));
                }
                int code = connection.getResponseCode();
                try (InputStream in = code < 400 ? connection.getInputStream() : connection.getErrorStream()) {
                    String answer = in == null ? "" : new String(in.readAllBytes(), UTF_8);
                    if (code < 400) {
                        return answer;
                    }
                    if (code != 429) {
                        throw new IllegalStateException(method + " " + path + ": " + code + " " + answer);
                    }
                }
                Machine.pause(Duration.ofSeconds(connection.getHeaderFieldInt("Retry-After", 1)));
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    HttpURLConnection open(String path) throws IOException {
        HttpURLConnection connection =
                (HttpURLConnection) base.resolve(path).toURL().openConnection();
        if (connection instanceof HttpsURLConnection secure) {
            secure.setSSLSocketFactory(tls);
        }
        connection.setRequestProperty("Accept", "application/json");
        headers.forEach(connection::setRequestProperty);
        return connection;
    }
}
