/** The embedded API's objects, and the rules by which they change. One thread uses it; it knows no HTTP server. */
@NullMarked
package dev.stoker.sandbox.store;

import org.jspecify.annotations.NullMarked;
