package dev.stoker.events;

/** An earlier attempt in whole, on the events topic, at the moment when the status document begins to abridge it. */
public record ArchivedAttempt(String namespace, String name, String uid, ApplicationStatus.Attempt attempt)
        implements TopicRecord {}
