package dev.stoker.system.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Waits;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A streamed response, line by line. It is closed after a while, so that a line that never comes fails the test. */
final class Lines implements AutoCloseable {
    private final InputStream body;
    private final BufferedReader reader;
    private volatile boolean closed;

    /** Returns once the headers are there. */
    Lines(Api api, String path) {
        HttpResponse<InputStream> response = Api.HTTP
                .sendAsync(api.request(path).build(), HttpResponse.BodyHandlers.ofInputStream())
                .join();
        assertThat(response.statusCode()).as(path).isEqualTo(200);
        body = response.body();
        reader = new BufferedReader(new InputStreamReader(body, UTF_8));
        CompletableFuture.delayedExecutor(Waits.LIMIT.toSeconds(), TimeUnit.SECONDS)
                .execute(this::close);
    }

    /** Skips to the next line that holds this text. */
    String next(String text) {
        return reader.lines()
                .filter(line -> line.contains(text))
                .findFirst()
                .orElseThrow(() -> new AssertionError("the stream ended before " + text));
    }

    /** All that is left; it throws where the gateway cuts the stream off. */
    List<String> rest() {
        try {
            return reader.lines().toList();
        } finally {
            assertThat(closed)
                    .as("the stream was left open until the test gave up")
                    .isFalse();
        }
    }

    @Override
    public void close() {
        closed = true;
        try {
            body.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
