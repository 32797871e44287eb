/** Reads kubeflow's {@code sparkoperator.k8s.io/v1beta2}. */
@NullMarked
package dev.stoker.spec.kubeflow;

import org.jspecify.annotations.NullMarked;
