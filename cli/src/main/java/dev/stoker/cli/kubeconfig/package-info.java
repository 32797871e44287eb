/** Finds the bearer token that kubectl would use. */
@NullMarked
package dev.stoker.cli.kubeconfig;

import org.jspecify.annotations.NullMarked;
