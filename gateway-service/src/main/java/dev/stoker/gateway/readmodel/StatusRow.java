package dev.stoker.gateway.readmodel;

import jakarta.persistence.Entity;

/** An object's status document, by its record's key. */
@Entity
class StatusRow extends DocumentRow {

    StatusRow() {}

    StatusRow(String key, byte[] document) {
        super(key, document);
    }
}
