package dev.stoker.system.faults;

import static java.util.stream.Collectors.joining;

import dev.stoker.events.ApplicationKey;
import dev.stoker.sandbox.service.ServiceProcess;
import dev.stoker.system.harness.Api;
import dev.stoker.system.harness.Installation;
import dev.stoker.system.harness.Waits;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;

/** Has the {@link Checker} judge what the {@link Witness} sees: all the time, and wholly whenever things are at rest. */
final class Audit {
    private static final Duration INTERVAL = Duration.ofSeconds(5);
    private static final int DELETERS = 48;
    private static final int SHOWN = 20;

    private final Installation stoker;
    private final Witness witness;
    private final Client client;
    private final Load load;
    private final long began;
    private volatile String step = "the start";

    /** @param began the {@link System#nanoTime} from which progress counts */
    Audit(Installation stoker, Witness witness, Client client, Load load, long began) {
        this.stoker = stoker;
        this.witness = witness;
        this.client = client;
        this.load = load;
        this.began = began;
    }

    /** Runs a whole test, and ends it within seconds of its first lasting violation or failed story. */
    void watch(Runnable test) {
        try {
            CompletableFuture<Void> running = Pace.meanwhile(test);
            while (!running.isDone()) {
                running.copy()
                        .handle((done, failure) -> true)
                        .completeOnTimeout(false, INTERVAL.toMillis(), TimeUnit.MILLISECONDS)
                        .join();
                assertNone(Checker.lasting(witness.history()));
                load.assertNoStoryFailed();
            }
            running.join();
        } catch (CompletionException e) {
            throw failure(e.getCause());
        } catch (AssertionError e) {
            throw failure(e);
        } finally {
            Pace.interruptAll();
        }
    }

    /** Prints the step, which a failure names too. */
    void begin(String next) {
        step = next;
        System.out.printf("%4d s, %4d applications: %s%n", seconds(), witness.expectations.size(), next);
    }

    /** Waits until every story is told and every application is where its story has it. */
    History settle() {
        load.awaitStories();
        return awaitNoViolation(List.of());
    }

    /** Deletes all applications, schedules and queues, after which nothing may be left in these namespaces or on a compacted topic. */
    History deleteAll(List<String> namespaces) {
        Queue<ApplicationKey> remaining = new ConcurrentLinkedQueue<>();
        witness.expectations.replaceAll((key, expected) -> {
            if (!expected.removed()) {
                remaining.add(key);
            }
            return expected.andIsRemoved();
        });
        Pace.together(witness.objects.expectDeletionOfAll(), client::delete);
        Pace.together(Collections.nCopies(DELETERS, remaining), queue -> Stream.generate(queue::poll)
                .takeWhile(Objects::nonNull)
                .forEach(client::delete));
        return awaitNoViolation(namespaces);
    }

    long seconds() {
        return Duration.ofNanos(System.nanoTime() - began).toSeconds();
    }

    private History awaitNoViolation(List<String> emptyNamespaces) {
        AtomicReference<History> history = new AtomicReference<>();
        Waits.await("the end of all violations")
                .atMost(Pace.PATIENCE)
                .pollInterval(Duration.ofSeconds(1))
                .untilAsserted(() -> {
                    // The lists are dear, so they are fetched only when all else is in order.
                    assertNone(Checker.violations(witness.history()));
                    history.set(witness.history(emptyNamespaces));
                    assertNone(Checker.violations(history.get()));
                });
        return history.get();
    }

    private static void assertNone(List<String> violations) {
        if (!violations.isEmpty()) {
            throw new AssertionError(violations.size() + " violations:\n  "
                    + violations.stream().limit(SHOWN).collect(joining("\n  ")));
        }
    }

    private AssertionError failure(Throwable cause) {
        return new AssertionError(
                "After %d s, in %s: %s%nThe logs are in %s. The replicas:%n%s"
                        .formatted(
                                seconds(),
                                step,
                                cause.getMessage(),
                                stoker.processes().get(0).log().getParent(),
                                stoker.processes().stream()
                                        .map(replica -> "  " + stoker.place(replica) + ": " + health(replica))
                                        .collect(joining("\n"))),
                cause);
    }

    private static String health(ServiceProcess replica) {
        try {
            return replica.isReady() ? "ready" : readiness(replica);
        } catch (UncheckedIOException e) {
            return replica.isAlive() ? "does not answer" : "does not run";
        }
    }

    /** Its readiness checks, with the reasons of those that are down. */
    static String readiness(ServiceProcess replica) {
        return new Api(replica.url()).get("/q/health/ready").json().toString();
    }
}
