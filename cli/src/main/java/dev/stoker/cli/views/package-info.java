/** Lays out applications and their history for people. */
@NullMarked
package dev.stoker.cli.views;

import org.jspecify.annotations.NullMarked;
