package dev.stoker.gateway.readmodel;

import dev.stoker.events.Preemption;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Index;
import jakarta.persistence.Table;

/** A preemption, by its pod's uid. */
@Entity
@Table(indexes = @Index(columnList = "atMillis desc"))
class PreemptionRow extends DocumentRow {

    @Column(columnDefinition = "varchar")
    String namespace = "";

    long atMillis;

    PreemptionRow() {}

    PreemptionRow(Preemption preemption, byte[] document) {
        super(preemption.podUid(), document);
        this.namespace = preemption.namespace();
        this.atMillis = preemption.at().toEpochMilli();
    }
}
