/** What the rules read and change during one decision. */
@NullMarked
package dev.stoker.gc.lifecycle.context;

import org.jspecify.annotations.NullMarked;
