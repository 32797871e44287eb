package dev.stoker.events;

/**
 * The last status of an application that was removed or replaced, on the events topic. Its {@code removedAt} is set.
 */
public record ArchivedApplication(String namespace, String name, String uid, ApplicationStatus status)
        implements TopicRecord {}
