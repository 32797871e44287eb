package dev.stoker.connectors.kubernetes;

import dev.stoker.kafka.JitteredBackoff;
import dev.stoker.service.Daemons;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.KubernetesResourceList;
import io.fabric8.kubernetes.api.model.ListOptions;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.Watch;
import io.fabric8.kubernetes.client.Watcher;
import io.fabric8.kubernetes.client.WatcherException;
import io.fabric8.kubernetes.client.dsl.FilterWatchListDeletable;
import java.net.HttpURLConnection;
import java.time.Duration;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * One namespace of an informer, or all at once: list, watch from the list's version, and never give up.
 *
 * <ul>
 *   <li>A watch that ends is opened again from the last version handled, so that no change is skipped.
 *   <li>It lists again when that version is too old: on 410, and when watches keep closing at once and empty, which
 *       is how GKE refuses one and how an event that cannot be decoded shows. A list is never served from a cache.
 *   <li>After an outage it also lists again if the server's version is lower than its own. That is a restored etcd, on
 *       which the watch would pass over every change in silence until the versions have caught up.
 *   <li>A watch that stays silent for longer than the API server's bookmarks allow is taken for dead.
 *   <li>The API server sends bookmarks only from its watch cache, which Events do not have. A quiet watch of them would
 *       fall behind etcd's compaction, and list them all every few minutes. So such a watch first notes the server's
 *       version, and asks to be closed after a while. If it lasts until then, it has had every change up to that version.
 * </ul>
 *
 * <p>fabric8's own informer is not used: it counts as watching while it reconnects, so readiness could not be true,
 * it loops on GKE's refusal, and it drops an event whose handler throws.
 */
final class ListAndWatch<T extends HasMetadata> {
    private static final Logger LOG = Logger.getLogger(ListAndWatch.class);
    private static final Pattern NUMBER = Pattern.compile("[0-9]{1,18}");
    private static final long PAGE = 500;
    private static final int MAX_BACKLOG = 5000;
    private static final int MAX_FRUITLESS_WATCHES = 2;
    private static final Duration SILENCE = Duration.ofSeconds(75);
    private static final Duration AT_ONCE = Duration.ofSeconds(2);

    private final KubernetesClient client;
    private final Watched<T> watched;
    private final @Nullable String namespace;
    private final KnownVersions<T> known;
    private final String subject;
    private final Thread thread;
    private final CompletableFuture<Void> synced = new CompletableFuture<>();
    private volatile boolean stopped;
    private volatile @Nullable String trouble;
    private @Nullable String logged;
    private @Nullable String version;
    private int fruitlessWatches;

    ListAndWatch(KubernetesClient client, Watched<T> watched, @Nullable String namespace, KnownVersions<T> known) {
        this.client = client;
        this.watched = watched;
        this.namespace = namespace;
        this.known = known;
        this.subject = watched.name() + (namespace == null ? "" : " in " + namespace);
        this.trouble = "Not yet watching " + subject;
        this.thread = Daemons.thread("watch " + subject, this::run);
    }

    void start() {
        thread.start();
    }

    void stop() {
        stopped = true;
        thread.interrupt();
    }

    CompletableFuture<Void> synced() {
        return synced;
    }

    Optional<String> trouble() {
        return Optional.ofNullable(trouble);
    }

    private void run() throws InterruptedException {
        JitteredBackoff backoff = JitteredBackoff.doubling(Duration.ofMillis(100), Duration.ofSeconds(2));
        while (!stopped) {
            long began = System.nanoTime();
            listAndWatch();
            if (System.nanoTime() - began > AT_ONCE.toNanos()) {
                backoff.reset();
            }
            backoff.sleep();
        }
    }

    private void listAndWatch() throws InterruptedException {
        try {
            if (version == null || (trouble != null && isBefore(serverVersion(), version))) {
                list();
            }
            watch();
        } catch (KubernetesClientException e) {
            failed(e);
        } catch (RuntimeException e) {
            version = null;
            trouble = "Handling " + subject + " failed: " + ApiCalls.describe(e);
            if (!stopped) {
                LOG.errorf(e, "Handling %s failed, and is tried again", subject);
            }
        }
    }

    private void failed(KubernetesClientException failure) {
        int status = ApiCalls.statusOf(failure);
        boolean missing = status == HttpURLConnection.HTTP_NOT_FOUND;
        if (missing || status == HttpURLConnection.HTTP_GONE) {
            version = null;
        }
        String now = missing
                ? "Waiting for the cluster to serve " + subject + ": their definition is not installed"
                : "Waiting to watch " + subject + " at " + client.getMasterUrl() + " (" + ApiCalls.describe(failure)
                        + ")";
        boolean tolerated =
                missing ? watched.optional() : status == HttpURLConnection.HTTP_FORBIDDEN && watched.rightsOptional();
        trouble = tolerated ? null : now;
        if (!now.equals(logged) && !stopped) {
            LOG.log(trouble == null ? Logger.Level.INFO : Logger.Level.WARN, now);
            logged = now;
        }
    }

    /** Without the selectors, for which the API server would read on until it finds a match. */
    private String serverVersion() {
        ListOptions options = new ListOptions();
        options.setLimit(1L);
        return objects().list(options).getMetadata().getResourceVersion();
    }

    private static boolean isBefore(@Nullable String one, @Nullable String other) {
        return one != null
                && other != null
                && NUMBER.matcher(one).matches()
                && NUMBER.matcher(other).matches()
                && Long.parseLong(one) < Long.parseLong(other);
    }

    private void list() {
        Set<String> uids = new HashSet<>();
        KubernetesResourceList<T> page;
        String next = null;
        do {
            ListOptions options = selectors();
            options.setLimit(PAGE);
            options.setContinue(next);
            page = objects().list(options);
            for (T object : page.getItems()) {
                if (stopped) {
                    return;
                }
                uids.add(object.getMetadata().getUid());
                known.changed(object);
            }
            next = page.getMetadata().getContinue();
        } while (next != null && !next.isEmpty());
        known.retainOnly(uids);
        version = page.getMetadata().getResourceVersion();
        fruitlessWatches = 0;
        synced.complete(null);
    }

    private void watch() throws InterruptedException {
        ListOptions options = selectors();
        options.setResourceVersion(version);
        options.setAllowWatchBookmarks(true);
        Duration span = watched.ownBookmarks();
        String bookmark = span == null ? null : serverVersion();
        options.setTimeoutSeconds(span == null ? null : span.toSeconds());
        Inbox inbox = new Inbox();
        long asked = System.nanoTime();
        boolean heard = false;
        long opened;
        try (Watch unused = objects().watch(options, inbox)) {
            opened = System.nanoTime();
            trouble = null;
            if (logged != null) {
                LOG.infof("Watching %s", subject);
                logged = null;
            }
            for (WatchChange<T> change = inbox.next(); change != null && !stopped; change = inbox.next()) {
                heard = true;
                handle(change);
            }
        }
        boolean fruitless = !heard && System.nanoTime() - opened < AT_ONCE.toNanos();
        fruitlessWatches = fruitless ? fruitlessWatches + 1 : 0;
        if (inbox.tooOld || fruitlessWatches >= MAX_FRUITLESS_WATCHES) {
            version = null;
        } else if (span != null && inbox.wasClosedAfter(asked + span.toNanos()) && isBefore(version, bookmark)) {
            version = bookmark;
        }
    }

    private void handle(WatchChange<T> change) {
        switch (change.action()) {
            case ADDED, MODIFIED -> known.changed(change.object());
            case DELETED -> known.deleted(change.object());
            case BOOKMARK, ERROR -> {}
        }
        version = change.object().getMetadata().getResourceVersion();
    }

    private FilterWatchListDeletable<T, ? extends KubernetesResourceList<T>, ?> objects() {
        var kind = watched.kind().apply(client);
        return namespace == null ? kind.inAnyNamespace() : kind.inNamespace(namespace);
    }

    private ListOptions selectors() {
        ListOptions options = new ListOptions();
        options.setLabelSelector(watched.labelSelector());
        options.setFieldSelector(watched.fieldSelector());
        return options;
    }

    private record WatchChange<T>(Watcher.Action action, T object) {}

    /** One watch's changes. When the listener falls far behind it takes no more, and the next watch fetches the rest. */
    private final class Inbox implements Watcher<T> {
        private final BlockingQueue<Optional<WatchChange<T>>> changes = new LinkedBlockingQueue<>();
        private volatile boolean ended;
        private volatile boolean tooOld;
        private volatile @Nullable Long closedAt;

        /** Whether the API server ended it, and no sooner than that. */
        boolean wasClosedAfter(long nanos) {
            Long closed = closedAt;
            return closed != null && closed - nanos >= 0;
        }

        /** Absent once the watch has ended or fallen silent. */
        @Nullable
        WatchChange<T> next() throws InterruptedException {
            Optional<WatchChange<T>> change = changes.poll(SILENCE.toMillis(), TimeUnit.MILLISECONDS);
            return change == null ? null : change.orElse(null);
        }

        @Override
        public void eventReceived(Action action, @Nullable T object) {
            if (object == null || changes.size() >= MAX_BACKLOG) {
                onClose();
            } else if (!ended) {
                changes.add(Optional.of(new WatchChange<>(action, object)));
            }
        }

        @Override
        public void onClose(WatcherException cause) {
            tooOld = cause.isHttpGone();
            if (!ended) {
                closedAt = System.nanoTime();
            }
            onClose();
        }

        @Override
        public void onClose() {
            if (!ended) {
                ended = true;
                changes.add(Optional.empty());
            }
        }
    }
}
