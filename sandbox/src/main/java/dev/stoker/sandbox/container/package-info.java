/** Turns a pod's Spark container into the files, environment and command of a local JVM. */
@NullMarked
package dev.stoker.sandbox.container;

import org.jspecify.annotations.NullMarked;
