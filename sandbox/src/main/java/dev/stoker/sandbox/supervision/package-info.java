/** Starts the whole sandbox in order, keeps it alive, and stops it. */
@NullMarked
package dev.stoker.sandbox.supervision;

import org.jspecify.annotations.NullMarked;
