package dev.stoker.gateway.readmodel;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.inject.Singleton;
import jakarta.persistence.Entity;

/** An application's status document, by {@code namespace/name}. */
@Entity
class StatusRow extends DocumentRow {

    StatusRow() {}

    StatusRow(String key, byte[] document) {
        super(key, document);
    }

    @Singleton
    static class Repository implements PanacheRepositoryBase<StatusRow, String> {}
}
