package dev.stoker.gateway.access;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.stoker.connectors.kubernetes.ApiCalls;
import dev.stoker.gateway.access.KubernetesReviews.AccessQuestion;
import dev.stoker.gateway.problem.ProblemException;
import dev.stoker.service.Daemons;
import dev.stoker.spec.kubernetes.Names;
import jakarta.annotation.PreDestroy;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.HexFormat;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * Remembers Kubernetes' verdicts for a short time, and asks once for all who wait for the same one. Where there is no
 * verdict the result fails with a 503, and nothing is remembered.
 */
@Singleton
class ReviewCache {

    private static final Logger LOG = Logger.getLogger(ReviewCache.class);
    private static final int THREADS = 8;
    private static final int MAX_WAITING = 4096;
    private static final int MAX_REMEMBERED = 20_000;
    private static final Duration REVIEW_TIMEOUT = Duration.ofSeconds(8);
    private static final Duration WARNING_INTERVAL = Duration.ofSeconds(30);

    private final KubernetesReviews reviews;
    private final Clock clock;
    private final AsyncCache<String, Reviewed<Optional<Caller>>> callers;
    private final AsyncCache<AccessQuestion, Reviewed<Boolean>> rights;
    private final AtomicLong quietUntil = new AtomicLong();
    private final ThreadPoolExecutor reviewers = new ThreadPoolExecutor(
            THREADS, THREADS, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(MAX_WAITING), Daemons.named("reviews"));

    /** Empty without a verdict. Caffeine would log the stack of every future that fails. */
    private record Reviewed<T>(Optional<T> verdict) {}

    ReviewCache(KubernetesReviews reviews, AuthConfig config, Clock clock) {
        this.reviews = reviews;
        this.clock = clock;
        Caffeine<Object, Object> shortLived = Caffeine.newBuilder()
                .maximumSize(MAX_REMEMBERED)
                .expireAfterWrite(config.cacheTime())
                .ticker(() -> TimeUnit.MILLISECONDS.toNanos(clock.millis()));
        this.callers = shortLived.buildAsync();
        this.rights = shortLived.buildAsync();
        reviewers.allowCoreThreadTimeOut(true);
    }

    @PreDestroy
    void stop() {
        reviewers.shutdownNow();
    }

    CompletableFuture<Optional<Caller>> caller(String token) {
        return remembered(callers, digest(token), () -> reviews.authenticate(token));
    }

    CompletableFuture<Boolean> allows(AccessQuestion question) {
        return remembered(rights, question, () -> reviews.authorize(question));
    }

    static ProblemException missing() {
        return ProblemException.unavailable(
                "Kubernetes did not say who you are or what you may do, so nothing is allowed. Try again shortly.");
    }

    private <K, T> CompletableFuture<T> remembered(AsyncCache<K, Reviewed<T>> cache, K key, Supplier<T> review) {
        CompletableFuture<Reviewed<T>> outcome = cache.get(key, (absent, executor) -> ask(review));
        return outcome.thenApply(done -> done.verdict().orElseThrow(() -> {
            cache.asMap().remove(key, outcome);
            return missing();
        }));
    }

    private <T> CompletableFuture<Reviewed<T>> ask(Supplier<T> review) {
        Reviewed<T> none = new Reviewed<>(Optional.empty());
        try {
            return CompletableFuture.supplyAsync(() -> new Reviewed<>(Optional.of(review.get())), reviewers)
                    .exceptionally(failure -> {
                        warn(failure);
                        return none;
                    })
                    .completeOnTimeout(none, REVIEW_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (RejectedExecutionException full) {
            return CompletableFuture.completedFuture(none);
        }
    }

    private void warn(Throwable failure) {
        long now = clock.millis();
        long until = quietUntil.get();
        if (now >= until && quietUntil.compareAndSet(until, now + WARNING_INTERVAL.toMillis())) {
            LOG.warnf("Refusing callers while Kubernetes reviews no token or right: %s", ApiCalls.describe(failure));
        }
    }

    /** Tokens themselves are not kept. */
    private static String digest(String token) {
        return HexFormat.of().formatHex(Names.digest(token));
    }
}
