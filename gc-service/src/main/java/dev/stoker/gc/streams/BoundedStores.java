package dev.stoker.gc.streams;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.LRUCache;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/** Makes all RocksDB stores share one budget of memory. By default each would take up to 100 MB. */
public final class BoundedStores implements RocksDBConfigSetter {
    /** The key under which the {@link Budget} travels in the Streams settings: Streams makes this class by name. */
    static final String BUDGET = "stoker.store.budget";

    private static final long WRITE_BUFFER_BYTES = 2L << 20;

    /** A cache, of which write buffers may take half. It lives as long as the process. */
    record Budget(Cache cache, WriteBufferManager writeBuffers) {

        /** Unpacks RocksDB's library into {@code folder}. Its own way leaves a temporary file behind at each crash. */
        static Budget of(long bytes, Path folder) throws IOException {
            NativeLibraryLoader.getInstance()
                    .loadLibrary(
                            Files.createDirectories(folder).toAbsolutePath().toString());
            RocksDB.loadLibrary();
            Cache cache = new LRUCache(bytes, 2, false, 0.1);
            return new Budget(cache, new WriteBufferManager(bytes / 2, cache));
        }
    }

    @Override
    public void setConfig(String store, Options options, Map<String, Object> settings) {
        Budget budget = (Budget) Objects.requireNonNull(settings.get(BUDGET));
        BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
        table.setBlockCache(budget.cache());
        table.setCacheIndexAndFilterBlocks(true);
        table.setCacheIndexAndFilterBlocksWithHighPriority(true);
        options.setTableFormatConfig(table);
        options.setWriteBufferManager(budget.writeBuffers());
        options.setWriteBufferSize(WRITE_BUFFER_BYTES);
        options.setCompressionType(CompressionType.LZ4_COMPRESSION);
    }

    @Override
    public void close(String store, Options options) {
        // The budget is shared, and stays.
    }
}
