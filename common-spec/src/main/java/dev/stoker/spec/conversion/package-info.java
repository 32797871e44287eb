/** Writes an application in another format, and finds out what was lost by reading it back. */
@NullMarked
package dev.stoker.spec.conversion;

import org.jspecify.annotations.NullMarked;
