package dev.stoker.gateway.readmodel;

import dev.stoker.connectors.kafka.TopicFollower;
import dev.stoker.events.Topic;
import dev.stoker.gateway.broker.Broker;
import io.quarkus.runtime.StartupEvent;
import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import jakarta.interceptor.Interceptor;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jboss.logging.Logger;

/** Follows the drivers and launches topics, once for all who need them. */
@Singleton
public class DriverFeed {
    private static final Logger LOG = Logger.getLogger(DriverFeed.class);

    /** Called on one thread. */
    public interface Listener extends TopicFollower.Listener {
        /** It has had all that was there at the start, or at the last reset. */
        void onCaughtUp();
    }

    private final Broker broker;
    private final List<Listener> listeners = new CopyOnWriteArrayList<>();
    private final CompletableFuture<Broker.Following> following = new CompletableFuture<>();

    DriverFeed(Broker broker) {
        this.broker = broker;
    }

    /** At the service's start. */
    public void subscribe(Listener listener) {
        listeners.add(listener);
    }

    /** Completes once the listeners have had all that was committed before this call. */
    public CompletionStage<Void> catchUp() {
        return following.thenCompose(Broker.Following::catchUp);
    }

    /** After the subscriptions, and after the rebuild, which everything else waits for. */
    void start(@Observes @Priority(Interceptor.Priority.LIBRARY_AFTER) StartupEvent event, ReadModel readModel) {
        readModel
                .caughtUp()
                .thenCompose(done -> broker.deniesReading(Topic.LAUNCHES))
                .thenAccept(this::follow);
    }

    /** ACLs that were written for an earlier release lack the launches, and must not cost anyone their logs. */
    private void follow(boolean withoutLaunches) {
        if (withoutLaunches) {
            LOG.warnf(
                    "The gateway may not read %s, so logs show the secret values of the default Spark settings."
                            + " Give it Read on that topic, and restart it.",
                    broker.name(Topic.LAUNCHES));
        }
        List<Topic> topics = withoutLaunches ? List.of(Topic.DRIVERS) : List.of(Topic.DRIVERS, Topic.LAUNCHES);
        following.complete(broker.follow(topics, new TopicFollower.Listener() {
            @Override
            public void onRecords(List<ConsumerRecord<String, byte[]>> batch) {
                listeners.forEach(listener -> listener.onRecords(batch));
            }

            @Override
            public void onReset() {
                listeners.forEach(Listener::onReset);
                announceCatchingUp();
            }
        }));
        announceCatchingUp();
    }

    private void announceCatchingUp() {
        var unused = following
                .thenCompose(Broker.Following::caughtUp)
                .thenRun(() -> listeners.forEach(Listener::onCaughtUp));
    }
}
