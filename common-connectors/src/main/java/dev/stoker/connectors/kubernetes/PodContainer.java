package dev.stoker.connectors.kubernetes;

/** One container of one pod. */
public record PodContainer(String namespace, String pod, String name) {}
