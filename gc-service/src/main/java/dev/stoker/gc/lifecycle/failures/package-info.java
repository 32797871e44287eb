/** Words what went wrong, with the cure in the fields of the application's own manifest. */
@NullMarked
package dev.stoker.gc.lifecycle.failures;

import org.jspecify.annotations.NullMarked;
