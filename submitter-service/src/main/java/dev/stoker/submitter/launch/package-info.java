/** Carries out one order: creates a driver once, or removes it. */
@NullMarked
package dev.stoker.submitter.launch;

import org.jspecify.annotations.NullMarked;
