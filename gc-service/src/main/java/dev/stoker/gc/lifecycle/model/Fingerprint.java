package dev.stoker.gc.lifecycle.model;

/**
 * What the user wrote for a run, apart from all that a release or a setting derives from it.
 *
 * @param drifted whether the stored spec has changed without a restart, so that the run may have begun with another
 */
public record Fingerprint(String digest, boolean drifted) {}
