package dev.stoker.sandbox.store;

import com.fasterxml.jackson.databind.node.ObjectNode;

/** Receives a watch's events. It must not change the store or the object. */
@FunctionalInterface
public interface WatchListener {
    /** The type is {@code ADDED}, {@code MODIFIED} or {@code DELETED}. */
    void changed(String type, ObjectNode object);
}
