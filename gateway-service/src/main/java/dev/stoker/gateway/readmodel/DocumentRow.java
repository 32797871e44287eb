package dev.stoker.gateway.readmodel;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Id;
import jakarta.persistence.MappedSuperclass;

/** A record's JSON as it was on its topic, so that a rebuild writes no JSON and a new field needs no column. */
@MappedSuperclass
abstract class DocumentRow extends PanacheEntityBase {

    @Id
    @Column(columnDefinition = "varchar")
    String id = "";

    /** Inline: H2 keeps a BLOB in maps of its own, at several times the cost. */
    @Column(columnDefinition = "varbinary", nullable = false)
    byte[] document = {};

    DocumentRow() {}

    DocumentRow(String id, byte[] document) {
        this.id = id;
        this.document = document;
    }
}
