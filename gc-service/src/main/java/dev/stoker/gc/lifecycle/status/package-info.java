/** The records that follow from an application's state: its status document and its driver's order. */
@NullMarked
package dev.stoker.gc.lifecycle.status;

import org.jspecify.annotations.NullMarked;
