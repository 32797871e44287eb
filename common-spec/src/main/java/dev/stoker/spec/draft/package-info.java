/** The application while a format fills it in, and its completion into a spec. */
@NullMarked
package dev.stoker.spec.draft;

import org.jspecify.annotations.NullMarked;
