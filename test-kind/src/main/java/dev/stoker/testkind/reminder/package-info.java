/** A small kind that only tests have. This package and one line in {@code META-INF/services} are all that there is of it. */
@NullMarked
package dev.stoker.testkind.reminder;

import org.jspecify.annotations.NullMarked;
