/** The rules of an application's life, as a pure function of state, input and time. */
@NullMarked
package dev.stoker.gc.lifecycle;

import org.jspecify.annotations.NullMarked;
