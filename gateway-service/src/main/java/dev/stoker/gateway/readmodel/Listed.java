package dev.stoker.gateway.readmodel;

/**
 * An object that a list may show.
 *
 * @param size of its document, in bytes
 */
record Listed(StatusSummary summary, int size) {}
