package dev.stoker.watcher.evidence;

/**
 * A Kubernetes Event about a pod, which may be anybody's: Events carry no labels.
 *
 * @param pod the pod's uid, or {@code namespace/name} where the Event gives none, as the taint manager's do
 */
public record PodEvent(String pod, Signal signal) {}
