/** Finds what Kubernetes would refuse in a pod, and names the field that caused it. */
@NullMarked
package dev.stoker.spec.pod;

import org.jspecify.annotations.NullMarked;
