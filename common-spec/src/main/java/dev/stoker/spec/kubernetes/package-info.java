/** Kubernetes' own rules for the names, quantities and objects that a manifest embeds. */
@NullMarked
package dev.stoker.spec.kubernetes;

import org.jspecify.annotations.NullMarked;
