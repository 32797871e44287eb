package dev.stoker.submitter.testing;

import dev.stoker.connectors.kafka.Publisher;
import dev.stoker.events.Launch;
import dev.stoker.events.Topic;
import dev.stoker.events.TopicRecord;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** What was published: the launches as compaction leaves them, and all other records in order. */
public final class FakeTopics implements Publisher {
    public final Map<String, Launch> launches = new ConcurrentHashMap<>();
    public final List<TopicRecord> records = new CopyOnWriteArrayList<>();

    /** Gets each write to make. An {@link IllegalStateException} from it fails the send. */
    public volatile Consumer<Runnable> interceptor = Runnable::run;

    public <T> List<T> all(Class<T> type) {
        return records.stream().filter(type::isInstance).map(type::cast).toList();
    }

    @Override
    public CompletableFuture<Void> publish(Topic topic, String key, TopicRecord record) {
        try {
            interceptor.accept(() -> {
                if (topic == Topic.LAUNCHES) {
                    launches.compute(key, (k, earlier) -> (Launch) record);
                } else {
                    records.add(record);
                }
            });
            return CompletableFuture.completedFuture(null);
        } catch (IllegalStateException e) {
            return CompletableFuture.failedFuture(e);
        }
    }
}
