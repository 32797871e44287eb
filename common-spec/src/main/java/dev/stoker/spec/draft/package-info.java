/** The application while a format fills it in, and the checks that hold for every format. */
@NullMarked
package dev.stoker.spec.draft;

import org.jspecify.annotations.NullMarked;
