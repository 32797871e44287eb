/** Finds manifests in files, folders and standard input. */
@NullMarked
package dev.stoker.cli.manifests;

import org.jspecify.annotations.NullMarked;
