package dev.stoker.watcher.cluster;

import dev.stoker.connectors.kubernetes.Informer;
import dev.stoker.connectors.kubernetes.Informers;
import dev.stoker.connectors.kubernetes.Watched;
import dev.stoker.events.PodMarks;
import dev.stoker.watcher.evidence.PodEvidence.Presence;
import dev.stoker.watcher.evidence.PodFacts;
import dev.stoker.watcher.tracking.PodTracker;
import io.fabric8.kubernetes.api.model.Event;
import io.fabric8.kubernetes.api.model.Pod;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** Feeds the tracker with this installation's pods and with the Events about pods. */
public final class ClusterFeed implements AutoCloseable {
    private final Informer events;
    private final Informer pods;

    /** Begins to watch. The tracker is called through {@code loop} only. */
    public ClusterFeed(Informers informers, String installation, PodTracker tracker, Executor loop) {
        this.events = informers.start(
                Watched.<Event>all("Events", client -> client.v1().events())
                        .withFieldSelector(EventReader.SELECTOR)
                        .withOwnBookmarks(Duration.ofMinutes(1)),
                new Informer.Listener<>() {
                    @Override
                    public void onChanged(Event event) {
                        EventReader.read(event).ifPresent(said -> loop.execute(() -> tracker.onEvent(said)));
                    }

                    /** An Event that expires was true all the same. */
                    @Override
                    public void onDeleted(String namespace, String name, String uid, @Nullable Event last) {}
                });
        this.pods = informers.start(
                Watched.<Pod>all("pods", KubernetesClient::pods)
                        .withLabelSelector(PodMarks.INSTALLATION + "=" + installation),
                new Informer.Listener<>() {
                    @Override
                    public void onChanged(Pod pod) {
                        Optional<PodFacts> labelled = PodReader.read(installation, pod);
                        loop.execute(
                                () -> tracker.attemptOfDriver(pod.getMetadata().getUid())
                                        .filter(id -> labelled.filter(facts -> facts.isDriverOf(id))
                                                .isEmpty())
                                        .map(id -> PodReader.readDriver(id, pod))
                                        .or(() -> labelled)
                                        .ifPresent(tracker::onPod));
                    }

                    @Override
                    public void onDeleted(String namespace, String name, String uid, @Nullable Pod last) {
                        if (last != null) {
                            onChanged(last);
                        }
                        if (last != null && last.getMetadata().getDeletionTimestamp() != null) {
                            loop.execute(() -> tracker.onGone(uid, Presence.GONE));
                        } else {
                            // A pod that loses the installation's label leaves the watch in the same way.
                            loop.execute(
                                    () -> tracker.onLeftWatch(uid, last == null ? Presence.VANISHED : Presence.GONE));
                        }
                    }
                });
    }

    /** Completes once the tracker has been handed every pod that exists. */
    public CompletableFuture<Void> podsListed() {
        return pods.synced();
    }

    /** Completes once the tracker has been handed every Event that exists. */
    public CompletableFuture<Void> eventsListed() {
        return events.synced();
    }

    /** Whether changes of pods arrive now. */
    public boolean isWatchingPods() {
        return pods.trouble().isEmpty();
    }

    @Override
    public void close() {
        events.close();
        pods.close();
    }
}
