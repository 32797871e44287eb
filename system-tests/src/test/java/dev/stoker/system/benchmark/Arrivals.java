package dev.stoker.system.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Counts the pods, ConfigMaps and Services that appear in a namespace: one finishing line for every contender. */
final class Arrivals implements AutoCloseable {
    static final List<String> KINDS = List.of("pods", "configmaps", "services");

    private final List<Semaphore> counts = new ArrayList<>();
    private volatile boolean closed;

    Arrivals(Http kubernetes, String namespace) {
        Http metadata = kubernetes.with("Accept", "application/json;as=PartialObjectMetadata;g=meta.k8s.io;v=v1");
        for (String kind : KINDS) {
            Semaphore count = new Semaphore(0);
            counts.add(count);
            String path = "/api/v1/namespaces/" + namespace + "/" + kind
                    + "?watch=1&fieldSelector=metadata.name!=kube-root-ca.crt";
            Thread thread = new Thread(() -> count(metadata, path, count));
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Returns once this many more drivers have all three. */
    void await(int drivers) {
        try {
            for (Semaphore count : counts) {
                if (!count.tryAcquire(drivers, 5, TimeUnit.MINUTES)) {
                    throw new IllegalStateException("Only " + count.availablePermits() + " of " + drivers + " came");
                }
            }
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        closed = true;
    }

    private void count(Http kubernetes, String path, Semaphore count) {
        try (BufferedReader lines =
                new BufferedReader(new InputStreamReader(kubernetes.open(path).getInputStream(), UTF_8))) {
            for (String line = lines.readLine(); line != null && !closed; line = lines.readLine()) {
                if (line.startsWith("{\"type\":\"ADDED\"")) {
                    count.release();
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
