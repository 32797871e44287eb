/** Reads the bytes on the input topics into inputs of the lifecycle, or says why it cannot. */
@NullMarked
package dev.stoker.gc.intake;

import org.jspecify.annotations.NullMarked;
