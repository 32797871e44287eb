/** Stoker on one machine with nothing installed. */
@NullMarked
package dev.stoker.sandbox;

import org.jspecify.annotations.NullMarked;
