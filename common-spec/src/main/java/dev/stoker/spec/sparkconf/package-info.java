/** The rules for a single Spark setting: which are checked, respelled or left out. */
@NullMarked
package dev.stoker.spec.sparkconf;

import org.jspecify.annotations.NullMarked;
