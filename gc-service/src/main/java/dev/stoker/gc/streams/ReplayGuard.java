package dev.stoker.gc.streams;

import dev.stoker.engine.Store;
import dev.stoker.events.RecordJson;
import dev.stoker.events.Topic;
import dev.stoker.service.topics.TopicView;
import org.jboss.logging.Logger;

/**
 * Remembers, with the state itself, how far one partition of a topic with requests or preemptions has been decided. The group's
 * offsets can be deleted or expire, and a request can stay on its topic for longer than its receipt lasts: an old stop
 * would then hit a new run. An old preemption would be counted again.
 */
final class ReplayGuard {
    private static final Logger LOG = Logger.getLogger(ReplayGuard.class);
    private static final String ENTRY = "/read/";

    /** The last record that was decided. A stored format. */
    record Mark(String topicId, long offset) {}

    private final Topic topic;
    private final int partition;
    private final TopicView topics;
    private final PartitionStores stores;
    private long lastSkipped = Long.MAX_VALUE;

    ReplayGuard(Topic topic, int partition, TopicView topics, PartitionStores stores) {
        this.topic = topic;
        this.partition = partition;
        this.topics = topics;
        this.stores = stores;
    }

    /** Whether the record is new. If so, it counts as decided with this transaction. */
    boolean admit(long offset) {
        Mark last = stores.read(Store.RECEIPTS, topic.named(ENTRY), Mark.class);
        if (last != null
                && offset <= last.offset()
                && last.topicId().equals(topics.id(topic))
                && isReplay(offset, last)) {
            lastSkipped = offset;
            return false;
        }
        lastSkipped = Long.MAX_VALUE;
        stores.put(Store.RECEIPTS, topic.named(ENTRY), RecordJson.write(new Mark(topics.id(topic), offset)));
        return true;
    }

    /** Offsets also go back on a topic that was just made anew, or that has lost its end, and those records are new. */
    private boolean isReplay(long offset, Mark last) {
        if (offset > lastSkipped) {
            return true;
        }
        topics.confirm();
        if (topics.endsBefore(topic, partition, last.offset())) {
            return false;
        }
        LOG.warnf(
                "The group's offset in partition %d of %s was lost or set back. The records up to %d were decided, and are passed over",
                partition, topic.named(""), last.offset());
        return true;
    }
}
