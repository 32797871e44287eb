package dev.stoker.gateway.readmodel;

import dev.stoker.events.ArchivedAttempt;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Index;
import jakarta.persistence.Table;

/** An attempt in whole that the status document abridges. A later one overwrites it once the status no longer lists it. */
@Entity
@Table(indexes = @Index(columnList = "application"))
class AttemptRow extends DocumentRow {
    private static final int KEPT = 20;

    /** As {@code namespace/name}. */
    @Column(columnDefinition = "varchar")
    String application = "";

    AttemptRow() {}

    AttemptRow(String application, ArchivedAttempt archived, byte[] document) {
        super(application + "/" + archived.attempt().number() % KEPT, document);
        this.application = application;
    }
}
