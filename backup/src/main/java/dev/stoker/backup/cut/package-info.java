/** Picks the records that make one consistent state out of topics that are being written. No client. */
@NullMarked
package dev.stoker.backup.cut;

import org.jspecify.annotations.NullMarked;
