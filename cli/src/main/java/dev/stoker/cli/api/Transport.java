package dev.stoker.cli.api;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLHandshakeException;

/**
 * Sends calls, and retries them through a gateway's restart or overload.
 *
 * <p>A server that has never answered gets little patience, since the address is more likely wrong than the server
 * restarting.
 */
public final class Transport {
    private static final Duration FIRST_CONTACT = Duration.ofMillis(300);
    private static final Duration PATIENCE = Duration.ofSeconds(30);
    private static final int CONNECT_MILLIS = 5_000;
    private static final int READ_MILLIS = 45_000;
    private static final Set<Integer> PASSING = Set.of(429, 502, 503, 504);
    private static final Pattern WARNING = Pattern.compile("299 \\S+ \"(.*)\"");

    private final ServerAddress server;
    private final BearerToken token;
    private final Consumer<Duration> sleep;
    private final Consumer<String> warnings;
    private final Set<String> warned = ConcurrentHashMap.newKeySet();
    private volatile boolean reached;

    /** @param warnings is told once of each {@code Warning} header, such as for a parameter that the server ignored */
    public Transport(ServerAddress server, BearerToken token, Consumer<Duration> sleep, Consumer<String> warnings) {
        this.server = server;
        this.token = token;
        this.sleep = sleep;
        this.warnings = warnings;
    }

    ClientBackoff backoff() {
        return new ClientBackoff(sleep);
    }

    /** A successful answer's JSON object. */
    JsonNode send(ApiRequest request) {
        return retrying(request, connection -> {
            int status = connection.getResponseCode();
            byte[] body = connection.getInputStream().readAllBytes();
            if (body.length < connection.getContentLengthLong()) {
                throw new IOException("the answer was cut short");
            }
            return GatewayJson.parse(body).orElseThrow(() -> notStoker(status));
        });
    }

    /** A successful answer's body, as it arrives. */
    InputStream open(ApiRequest request) {
        return retrying(request, HttpURLConnection::getInputStream);
    }

    private <T> T retrying(ApiRequest request, BodyReader<T> reader) {
        ClientBackoff backoff = backoff();
        boolean renewed = false;
        boolean sent = false;
        while (true) {
            long start = System.nanoTime();
            try {
                HttpURLConnection connection = connect(request);
                reached = true;
                sent = true;
                int status = exchange(connection, request);
                if (status / 100 == 2) {
                    passOnWarnings(connection);
                    return reader.read(connection);
                }
                CommandException refusal = refusal(connection, status);
                if (status == 401 && !renewed && token.renew()) {
                    renewed = true;
                    continue;
                }
                Duration retryAfter = Duration.ofSeconds(connection.getHeaderFieldInt("Retry-After", 0));
                backoff.spend(Duration.ofNanos(System.nanoTime() - start));
                if (!PASSING.contains(status) || !backoff.pauseWithin(PATIENCE, retryAfter)) {
                    throw PASSING.contains(status) ? inDoubt(request, refusal) : refusal;
                }
            } catch (IOException e) {
                backoff.spend(Duration.ofNanos(System.nanoTime() - start));
                if (e instanceof SSLHandshakeException || !backoff.pauseWithin(reached ? PATIENCE : FIRST_CONTACT)) {
                    throw sent ? inDoubt(request, unreachable(e)) : unreachable(e);
                }
            }
        }
    }

    private HttpURLConnection connect(ApiRequest request) throws IOException {
        HttpURLConnection connection = server.connection(request.target());
        connection.setRequestMethod(request.method);
        connection.setInstanceFollowRedirects(false);
        connection.setConnectTimeout(CONNECT_MILLIS);
        connection.setReadTimeout(request.mayStaySilent ? 0 : READ_MILLIS);
        connection.setRequestProperty("User-Agent", "stoker-cli");
        connection.setRequestProperty("Accept", "*/*");
        request.headers.forEach(connection::setRequestProperty);
        Optional.ofNullable(token.header()).ifPresent(header -> connection.setRequestProperty("Authorization", header));
        if (request.method.equals("POST") || request.method.equals("PUT")) {
            connection.setDoOutput(true);
            connection.setRequestProperty("Content-Type", "application/yaml");
        }
        connection.connect();
        return connection;
    }

    private int exchange(HttpURLConnection connection, ApiRequest request) throws IOException {
        if (connection.getDoOutput()) {
            try (OutputStream body = connection.getOutputStream()) {
                body.write(request.body);
            }
        }
        return connection.getResponseCode();
    }

    private void passOnWarnings(HttpURLConnection connection) {
        for (int i = 1; connection.getHeaderFieldKey(i) != null; i++) {
            Matcher warning = WARNING.matcher(connection.getHeaderField(i));
            if ("Warning".equalsIgnoreCase(connection.getHeaderFieldKey(i))
                    && warning.matches()
                    && warned.add(warning.group(1))) {
                warnings.accept("The server says: " + warning.group(1).replaceAll("\\\\(.)", "$1"));
            }
        }
    }

    private CommandException refusal(HttpURLConnection connection, int status) throws IOException {
        try (InputStream body = connection.getErrorStream()) {
            Optional<JsonNode> problem = GatewayJson.parse(body == null ? new byte[0] : body.readAllBytes())
                    .filter(document -> document.has("title") || document.has("detail"));
            if (problem.isEmpty() && status != 401 && !PASSING.contains(status)) {
                return notStoker(status);
            }
            return new GatewayRefusal(status, problem.orElseGet(GatewayJson::empty));
        }
    }

    /** A new run of the command is a new request, so the user must know that this one may count. */
    private static CommandException inDoubt(ApiRequest request, CommandException failure) {
        return request.method.equals("GET")
                ? failure
                : new CommandException(
                        failure.exit(),
                        failure.sentence()
                                + " The request may have been taken: look with stoker list before you repeat it.");
    }

    private CommandException notStoker(int status) {
        return new CommandException(
                Exit.REFUSED,
                "The answer from " + server + " (HTTP " + status + ") is not Stoker's."
                        + " Check the address in --server or STOKER_SERVER.");
    }

    private CommandException unreachable(IOException cause) {
        String cure = server.isLocal()
                ? "Start a sandbox with `bin/stoker up`, or name your server with --server or STOKER_SERVER."
                : "Check the address in --server or STOKER_SERVER, and your network.";
        String why = "the connection broke";
        if (cause instanceof ConnectException) {
            why = "nothing listens there";
        } else if (cause instanceof UnknownHostException) {
            why = "there is no such host";
        } else if (cause instanceof SocketTimeoutException) {
            why = "it does not answer";
        } else if (cause instanceof SSLException) {
            why = "no trusted TLS connection could be made";
            cure = "Check that it serves https, and name its authority's PEM file with --certificate-authority.";
        }
        return new CommandException(Exit.UNAVAILABLE, "Cannot reach Stoker at " + server + ": " + why + ". " + cure);
    }

    private interface BodyReader<T> {
        T read(HttpURLConnection connection) throws IOException;
    }
}
