package dev.stoker.system.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.SocketTimeoutException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Counts the pods, ConfigMaps and Services that appear in a namespace: one finishing line for every contender. */
final class Arrivals implements AutoCloseable {
    static final List<String> KINDS = List.of("pods", "configmaps", "services");

    private static final int SILENCE_MILLIS = 1000;
    private static final Pattern ADDED = Pattern.compile("\\{\"type\":\"ADDED\".*?\"name\":\"([^\"]+)\"");

    private final Map<String, Semaphore> counts = new HashMap<>();
    private volatile boolean closed;

    Arrivals(Http kubernetes, String namespace) {
        Http metadata = kubernetes.with("Accept", "application/json;as=PartialObjectMetadata;g=meta.k8s.io;v=v1");
        for (String kind : KINDS) {
            Semaphore count = new Semaphore(0);
            counts.put(kind, count);
            String path = "/api/v1/namespaces/" + namespace + "/" + kind
                    + "?watch=1&fieldSelector=metadata.name!=kube-root-ca.crt";
            Thread thread = new Thread(() -> count(metadata, path, count));
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Returns once this many more drivers have all three. */
    void await(int drivers) {
        KINDS.forEach(kind -> await(kind, drivers));
    }

    /** Returns once this many more drivers have a pod. */
    void awaitPods(int drivers) {
        await("pods", drivers);
    }

    private void await(String kind, int drivers) {
        try {
            Semaphore count = counts.get(kind);
            if (!count.tryAcquire(drivers, 5, TimeUnit.MINUTES)) {
                throw new IllegalStateException(
                        "Only " + count.availablePermits() + " of " + drivers + " " + kind + " came");
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        closed = true;
    }

    /**
     * A busy API server drops a watch that falls behind, and may leave its connection open. So one that ends or falls
     * silent is replaced, and the next tells of every object again.
     */
    private void count(Http kubernetes, String path, Semaphore count) {
        Set<String> seen = new HashSet<>();
        while (!closed) {
            try (BufferedReader lines = watch(kubernetes, path)) {
                for (String line = lines.readLine(); line != null && !closed; line = lines.readLine()) {
                    Matcher added = ADDED.matcher(line);
                    if (added.lookingAt() && seen.add(added.group(1))) {
                        count.release();
                    }
                }
            } catch (SocketTimeoutException silent) {
                // Watched again in the next round.
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private static BufferedReader watch(Http kubernetes, String path) throws IOException {
        HttpURLConnection connection = kubernetes.open(path);
        connection.setReadTimeout(SILENCE_MILLIS);
        return new BufferedReader(new InputStreamReader(connection.getInputStream(), UTF_8));
    }
}
