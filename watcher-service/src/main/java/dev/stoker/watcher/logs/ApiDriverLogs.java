package dev.stoker.watcher.logs;

import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.connectors.kubernetes.PodContainer;
import dev.stoker.connectors.kubernetes.PodLogStream;
import dev.stoker.events.AttemptId;
import dev.stoker.service.Daemons;
import dev.stoker.spec.redaction.Scrubber;
import dev.stoker.watcher.diagnosis.LogScanner;
import dev.stoker.watcher.evidence.PodFacts;
import dev.stoker.watcher.tracking.DriverLogs;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Clock;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Streams logs from the API server on a few threads, which bound the memory. Glances have threads of their own, and each
 * call has a time limit, since a node that is down makes it hang.
 */
public final class ApiDriverLogs implements DriverLogs, AutoCloseable {

    private static final int KEEPERS = 16;
    private static final Duration SILENCE = Duration.ofSeconds(4);

    /** More than the 10 MiB at which a kubelet rotates a log by default. Past it, only the last lines are fetched. */
    private static final long MAX_READ_BYTES = 16L * 1024 * 1024;

    private static final String LAST_LINES = "&tailLines=50000";
    private static final long MAX_LAST_LINES_BYTES = 128L * 1024 * 1024;
    private static final String LAST_SECONDS = "&sinceSeconds=10&tailLines=1000";
    private static final long MAX_GLANCE_BYTES = 1024 * 1024;

    /** What a kubelet answers, with status 200, once it has removed the container. */
    private static final String NO_LOG = "unable to retrieve container logs";

    private final KubernetesClient client;
    private final LogOutbox outbox;
    private final Clock clock;
    private final Function<AttemptId, CompletableFuture<Optional<Scrubber>>> scrubbers;
    private final ExecutorService keepers = Executors.newFixedThreadPool(KEEPERS, Daemons.named("log-keeper"));
    private final ExecutorService glancers = Executors.newCachedThreadPool(Daemons.named("log-glance"));

    /** @param scrubbers empty for an attempt whose secret values are not known, and whose log is then not read */
    public ApiDriverLogs(
            KubernetesClient client,
            LogOutbox outbox,
            Clock clock,
            Function<AttemptId, CompletableFuture<Optional<Scrubber>>> scrubbers) {
        this.client = ApiCalls.withoutRetries(client, SILENCE);
        this.outbox = outbox;
        this.clock = clock;
        this.scrubbers = scrubbers;
    }

    @Override
    public CompletableFuture<Optional<LogScanner>> keep(PodFacts driver, BooleanSupplier wanted) {
        return scrubbers
                .apply(driver.id())
                .thenApplyAsync(
                        scrubber ->
                                scrubber.filter(known -> wanted.getAsBoolean()).flatMap(known -> keep(driver, known)),
                        keepers)
                .exceptionally(failure -> {
                    outbox.giveUp(driver.id(), ApiCalls.describe(failure));
                    return Optional.empty();
                });
    }

    @Override
    public CompletableFuture<Optional<LogScanner>> glance(PodFacts driver) {
        return scrubbers
                .apply(driver.id())
                .thenApplyAsync(
                        scrubber -> scrubber.map(known -> {
                            LogScanner scanner = new LogScanner();
                            read(driver, LAST_SECONDS, MAX_GLANCE_BYTES, known, scanner::add);
                            return scanner;
                        }),
                        glancers)
                .exceptionally(failure -> Optional.empty());
    }

    private Optional<LogScanner> keep(PodFacts driver, Scrubber scrubber) {
        LogScanner scanner = new LogScanner();
        LogExcerpt excerpt = new LogExcerpt();
        Consumer<byte[]> both = chunk -> {
            scanner.add(chunk);
            excerpt.add(chunk);
        };
        if (!read(driver, "", MAX_READ_BYTES, scrubber, both)) {
            scanner.endLine();
            excerpt.skip();
            read(driver, LAST_LINES, MAX_LAST_LINES_BYTES, scrubber, both);
        }
        scanner.endLine();
        if (excerpt.isEmpty() || excerpt.startsWith(NO_LOG)) {
            return Optional.empty();
        }
        outbox.add(excerpt.toRecord(driver.id(), clock.instant()));
        return Optional.of(scanner);
    }

    /** Returns whether it came to the log's end within the limit. */
    private boolean read(PodFacts driver, String query, long limit, Scrubber scrubber, Consumer<byte[]> reader) {
        PodContainer container = new PodContainer(driver.id().namespace(), driver.name(), driver.container());
        Optional<PodLogStream> opened = await(PodLogStream.open(client, container, query));
        if (opened.isEmpty()) {
            return true;
        }
        try (PodLogStream log = opened.get()) {
            Scrubber.Chunks chunks = scrubber.chunks();
            for (long bytes = 0; bytes < limit; ) {
                byte[] chunk = await(log.next()).orElse(null);
                if (chunk == null) {
                    reader.accept(chunks.finish());
                    return true;
                }
                reader.accept(chunks.next(chunk));
                bytes += chunk.length;
            }
            return false;
        }
    }

    private static <T> T await(CompletableFuture<T> answer) {
        return answer.orTimeout(SILENCE.toMillis(), TimeUnit.MILLISECONDS).join();
    }

    @Override
    public void close() {
        keepers.shutdownNow();
        glancers.shutdownNow();
    }
}
