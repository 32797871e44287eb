/** The format of a backup file. */
@NullMarked
package dev.stoker.backup.file;

import org.jspecify.annotations.NullMarked;
