/** Turns the bytes of gc's input topics, which any producer may write, into inputs or refusals. */
@NullMarked
package dev.stoker.engine.intake;

import org.jspecify.annotations.NullMarked;
