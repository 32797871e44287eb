/** The time limits that end an attempt or an application. */
@NullMarked
package dev.stoker.gc.lifecycle.deadlines;

import org.jspecify.annotations.NullMarked;
