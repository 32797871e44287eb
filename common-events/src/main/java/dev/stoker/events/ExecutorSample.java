package dev.stoker.events;

import java.time.Instant;

/** How many executors an application had from this time until the next sample's. */
public record ExecutorSample(Instant at, int running, int pending) {}
