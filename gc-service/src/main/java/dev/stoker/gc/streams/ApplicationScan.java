package dev.stoker.gc.streams;

import dev.stoker.engine.StoreReader;
import dev.stoker.gc.lifecycle.model.Application;
import dev.stoker.gc.lifecycle.status.StatusDocument;
import dev.stoker.gc.metrics.PartitionMetrics;
import java.util.Objects;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Gives the gauges the applications that a partition holds when it is taken over. RocksDB's iterator is a snapshot, so the scan is
 * made on the stream thread before the first decision, and run on another without holding any decision up.
 */
final class ApplicationScan implements Runnable, AutoCloseable {
    private static final Logger LOG = Logger.getLogger(ApplicationScan.class);

    /** The keys of other kinds start with a slash, which sorts before every namespace. */
    private static final String FIRST_KEY = "0";

    private final KeyValueIterator<String, byte[]> entries;
    private final PartitionMetrics metrics;
    private boolean closed;

    ApplicationScan(KeyValueStore<String, byte[]> objects, PartitionMetrics metrics) {
        this.entries = objects.range(FIRST_KEY, null);
        this.metrics = metrics;
    }

    @Override
    public void run() {
        for (KeyValue<String, byte[]> entry = next(); entry != null; entry = next()) {
            try {
                metrics.found(
                        StatusDocument.of(Objects.requireNonNull(StoreReader.parse(entry.value, Application.class))));
            } catch (RuntimeException unreadable) {
                LOG.errorf(unreadable, "Could not count %s", entry.key);
            }
        }
        close();
        metrics.foundAll();
    }

    /** Comes before the store is closed, which must not happen in the middle of a read. */
    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            entries.close();
        }
    }

    private synchronized @Nullable KeyValue<String, byte[]> next() {
        return !closed && entries.hasNext() ? entries.next() : null;
    }
}
