package dev.stoker.gateway.readmodel;

import jakarta.persistence.Entity;

/** An application's redacted spec, by {@code namespace/name}. */
@Entity
class SpecRow extends DocumentRow {

    SpecRow() {}

    SpecRow(String key, byte[] document) {
        super(key, document);
    }
}
