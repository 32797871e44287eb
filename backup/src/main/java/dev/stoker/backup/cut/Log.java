package dev.stoker.backup.cut;

import dev.stoker.backup.topics.Entry;
import dev.stoker.backup.topics.StateTopic;
import java.util.Map;

/** One installation's topics, which the services may be writing. */
public interface Log {

    /** Where the partitions of these topics end now, open transactions included. */
    Map<Partition, Long> ends(StateTopic... topics);

    /** The offsets that gc has committed. A partition of which it has read nothing is absent. */
    Map<Partition, Long> consumed();

    /**
     * Hands over the committed records before {@code to}, each partition's in order. It returns only when every
     * transaction with a record in that range has ended.
     *
     * @param from a partition that is absent is read from its beginning
     */
    void read(Map<Partition, Long> from, Map<Partition, Long> to, Reader reader);

    /** One partition of one topic. */
    record Partition(StateTopic topic, int number) {}

    /** Takes records with their places. */
    interface Reader {
        void accept(Entry entry, Partition partition, long offset);
    }
}
