/** The service that alone decides and writes an application's state. */
@NullMarked
package dev.stoker.gc;

import org.jspecify.annotations.NullMarked;
