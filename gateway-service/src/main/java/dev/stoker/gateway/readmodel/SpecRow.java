package dev.stoker.gateway.readmodel;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.inject.Singleton;
import jakarta.persistence.Entity;

/** An application's redacted spec, by {@code namespace/name}. */
@Entity
class SpecRow extends DocumentRow {

    SpecRow() {}

    SpecRow(String key, byte[] document) {
        super(key, document);
    }

    @Singleton
    static class Repository implements PanacheRepositoryBase<SpecRow, String> {}
}
