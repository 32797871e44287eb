package dev.stoker.gateway.readmodel;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Index;
import jakarta.persistence.Table;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Where a kept log is on its topic, by its record's key. The log itself stays in Kafka. */
@Entity
@Table(indexes = @Index(columnList = "atMillis"))
class KeptLogRow extends PanacheEntityBase {
    @Id
    @Column(columnDefinition = "varchar")
    String id = "";

    int recordPartition;
    long recordOffset;
    long atMillis;

    KeptLogRow() {}

    KeptLogRow(ConsumerRecord<String, byte[]> record) {
        this.id = record.key();
        this.recordPartition = record.partition();
        this.recordOffset = record.offset();
        this.atMillis = record.timestamp();
    }
}
