/** The log of a driver or an executor, as a stream of text. */
@NullMarked
package dev.stoker.gateway.logs;

import org.jspecify.annotations.NullMarked;
