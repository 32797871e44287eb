/** The service that creates and deletes drivers: its settings and its wiring. */
@NullMarked
package dev.stoker.submitter;

import org.jspecify.annotations.NullMarked;
