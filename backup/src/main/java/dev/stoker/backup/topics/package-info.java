/** The topics that hold state, and the keys in them. */
@NullMarked
package dev.stoker.backup.topics;

import org.jspecify.annotations.NullMarked;
