package dev.stoker.gc.streams;

import java.nio.ByteBuffer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.api.Record;

/** Has Streams go by when a record was read. A processor then sees the record's own timestamp only through a header. */
final class ArrivalTime implements TimestampExtractor {
    private static final String WRITTEN_AT = "stoker-written-at";

    static long writtenAt(Record<?, ?> record) {
        return ByteBuffer.wrap(record.headers().lastHeader(WRITTEN_AT).value()).getLong();
    }

    @Override
    public long extract(ConsumerRecord<Object, Object> record, long partitionTime) {
        record.headers()
                .add(
                        WRITTEN_AT,
                        ByteBuffer.allocate(Long.BYTES)
                                .putLong(record.timestamp())
                                .array());
        return System.currentTimeMillis();
    }
}
