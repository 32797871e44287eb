/** What can happen to an application, and which record means which. */
@NullMarked
package dev.stoker.gc.lifecycle.input;

import org.jspecify.annotations.NullMarked;
