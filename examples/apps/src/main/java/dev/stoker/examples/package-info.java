/** Small Spark applications for trying Stoker out. */
@NullMarked
package dev.stoker.examples;

import org.jspecify.annotations.NullMarked;
