package dev.stoker.events;

/** What one or more pods request of their nodes. */
public record ResourceRequests(long cpuMillis, long memoryBytes) {
    public static final ResourceRequests NONE = new ResourceRequests(0, 0);

    public ResourceRequests minus(ResourceRequests other) {
        return new ResourceRequests(cpuMillis - other.cpuMillis, memoryBytes - other.memoryBytes);
    }

    public ResourceRequests plus(ResourceRequests other) {
        return new ResourceRequests(cpuMillis + other.cpuMillis, memoryBytes + other.memoryBytes);
    }
}
