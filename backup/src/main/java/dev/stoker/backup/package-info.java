/** The work behind {@code stoker backup} and {@code stoker restore}. */
@NullMarked
package dev.stoker.backup;

import org.jspecify.annotations.NullMarked;
