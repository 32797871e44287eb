package dev.stoker.engine;

/** gc's state stores. Their names are those of changelog topics, and stay. */
public enum Store {
    /** The state of every object, under its key. */
    OBJECTS("applications"),
    /** A spec that most decisions should neither read nor rewrite, under its object's key. */
    SPECS("specs"),
    /**
     * Receipts, and whatever else outlives an object. A further store would have no changelog while a replica of an
     * earlier release leads the group.
     */
    RECEIPTS("receipts");

    private final String storeName;

    Store(String storeName) {
        this.storeName = storeName;
    }

    public String storeName() {
        return storeName;
    }
}
