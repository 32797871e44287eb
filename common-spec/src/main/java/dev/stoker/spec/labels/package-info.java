/** Kubernetes' label selectors, for the gateway's lists and for the sandbox's API server. */
@NullMarked
package dev.stoker.spec.labels;

import org.jspecify.annotations.NullMarked;
