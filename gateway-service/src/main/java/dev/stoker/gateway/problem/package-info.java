/** Errors as RFC 9457 problem documents. */
@NullMarked
package dev.stoker.gateway.problem;

import org.jspecify.annotations.NullMarked;
