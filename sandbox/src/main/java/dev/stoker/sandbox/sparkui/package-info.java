/** Links to the Spark UIs of the drivers on this machine. */
@NullMarked
package dev.stoker.sandbox.sparkui;

import org.jspecify.annotations.NullMarked;
