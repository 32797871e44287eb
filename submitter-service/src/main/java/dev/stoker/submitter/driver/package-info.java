/** Turns a workload into a driver pod and the objects that it owns, without any I/O. */
@NullMarked
package dev.stoker.submitter.driver;

import org.jspecify.annotations.NullMarked;
