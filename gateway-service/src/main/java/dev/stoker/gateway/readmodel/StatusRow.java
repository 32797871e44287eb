package dev.stoker.gateway.readmodel;

import jakarta.persistence.Entity;

/** An application's status document, by {@code namespace/name}. */
@Entity
class StatusRow extends DocumentRow {

    StatusRow() {}

    StatusRow(String key, byte[] document) {
        super(key, document);
    }
}
