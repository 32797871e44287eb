package dev.stoker.gateway.readmodel;

import jakarta.persistence.Entity;

/** The last status of a removed application, by its uid. */
@Entity
class RemovedRow extends DocumentRow {
    RemovedRow() {}

    RemovedRow(String uid, byte[] document) {
        super(uid, document);
    }
}
