package dev.stoker.events;

/**
 * One run of one application. No two drivers ever share it.
 *
 * @param uid tells apart applications that had the same name at different times
 * @param attempt from 1; never starts over while the uid lives
 */
public record AttemptId(String namespace, String name, String uid, int attempt) {
    public ApplicationKey key() {
        return new ApplicationKey(namespace, name);
    }
}
