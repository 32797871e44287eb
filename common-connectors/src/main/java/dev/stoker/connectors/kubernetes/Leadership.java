package dev.stoker.connectors.kubernetes;

import dev.stoker.service.Daemons;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** One replica's standing campaign for a Lease. It tries again after every loss, until it is closed. */
public final class Leadership implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Leadership.class);
    private static final Duration INTERVAL = Duration.ofSeconds(2);
    private static final Duration RELEASE_WAIT = Duration.ofSeconds(5);

    /** The two calls alternate on the campaign's thread, which also renews the Lease: they must not block for long. */
    public interface Listener {
        void onElected();

        void onDeposed();
    }

    private final LeaseLock lock;
    private final Listener listener;
    private final Thread thread;
    private final CountDownLatch closing = new CountDownLatch(1);
    private volatile @Nullable String trouble;
    private volatile boolean elected;

    Leadership(LeaseLock lock, Listener listener) {
        this.lock = lock;
        this.listener = listener;
        this.trouble = "Not yet read the " + lock;
        this.thread = Daemons.thread(lock.toString(), this::run);
    }

    void start() {
        thread.start();
    }

    /**
     * Whether this replica may act now; ask before each action. It goes by the clock, so a process that was frozen
     * past its Lease gets "no" from its first instruction on, before the listener has heard.
     */
    public boolean isLeader() {
        return elected && lock.isHeld();
    }

    /** Why the Lease cannot be read or written, if it cannot. Standing by is no trouble. */
    public Optional<String> trouble() {
        return Optional.ofNullable(trouble);
    }

    /** Stands down and releases the Lease, so that another replica need not wait for it to run out. */
    @Override
    public void close() {
        closing.countDown();
        try {
            thread.join(RELEASE_WAIT.toMillis());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() throws InterruptedException {
        try {
            do {
                // A lapse is told before the next renewal can hide it: what was not done meanwhile must be made up.
                notifyListener(lock.isHeld());
                renew();
                notifyListener(lock.isHeld());
            } while (!closing.await(INTERVAL.toMillis(), TimeUnit.MILLISECONDS));
            notifyListener(false);
            lock.release();
        } catch (KubernetesClientException e) {
            LOG.warnf("Could not release the %s, which runs out by itself (%s)", lock, ApiCalls.describe(e));
        }
    }

    private void renew() {
        try {
            if (lock.takeOrRenew() == LeaseLock.Acquisition.TAKEN) {
                notifyListener(false);
            }
            trouble = null;
        } catch (RuntimeException e) {
            String now = "Waiting for the " + lock + " (" + ApiCalls.describe(e) + ")";
            if (!now.equals(trouble)) {
                LOG.warn(now);
            }
            trouble = now;
        }
    }

    private void notifyListener(boolean held) {
        if (held == elected) {
            return;
        }
        elected = held;
        LOG.infof(held ? "Leading, by the %s" : "No longer leading by the %s", lock);
        try {
            if (held) {
                listener.onElected();
            } else {
                listener.onDeposed();
            }
        } catch (RuntimeException e) {
            LOG.errorf(e, "Acting on a change of the %s failed", lock);
            // The next round tells of the election again.
            elected = false;
        }
    }
}
