/** Tells secret values by their looks, and replaces them. */
@NullMarked
package dev.stoker.spec.redaction;

import org.jspecify.annotations.NullMarked;
