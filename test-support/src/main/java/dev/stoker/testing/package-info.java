/** Decides when a test is skipped, and prints why. */
@NullMarked
package dev.stoker.testing;

import org.jspecify.annotations.NullMarked;
