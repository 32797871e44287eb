package dev.stoker.gateway.dashboard.views;

import java.util.List;

/** The list of queues. */
public record QueuesView(ObjectList list, List<QueueSheet> rows) {}
