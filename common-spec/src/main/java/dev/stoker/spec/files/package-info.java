/** Where the files that a manifest names are, and the upload that brings some of them. */
@NullMarked
package dev.stoker.spec.files;

import org.jspecify.annotations.NullMarked;
